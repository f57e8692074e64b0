import js from "@eslint/js";
import globals from "globals";

/** The globals that www/js/twinveil.d.ts declares. */
const pageGlobals = { twinveil: "readonly", wasm_bindgen: "readonly" };

export default [
  { ignores: ["dist/", "target/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["www/**"],
    // A browser that is too old for the page must still be able to run the script that says so.
    languageOptions: { ecmaVersion: 2020, sourceType: "script", globals: { ...globals.browser, ...pageGlobals } },
  },
  // Tests run in Node, and hand functions to the browser.
  {
    files: ["**/*.js"],
    ignores: ["www/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
