import { chromium } from "playwright-core";
import { chromiumPath } from "./installed.js";

export function launchChromium() {
  return chromium.launch({ executablePath: chromiumPath() });
}
