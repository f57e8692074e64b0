/** As much of the W3C WebDriver protocol as the tests in Firefox and WebKit need. */
import { setTimeout as sleep } from "node:timers/promises";

/** Long enough for a busy machine. Nothing that works waits this long. */
const PATIENCE_MS = 90_000;

/** @typedef {Record<string, string>} Element What the protocol passes in place of an element. */

/**
 * @param {string} method
 * @param {string} url
 * @param {object} [body]
 */
async function request(method, url, body) {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(url, { method, headers, body: body && JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
  return value;
}

/**
 * Asks until the answer is truthy, and returns it.
 * @template T
 * @param {() => Promise<T>} ask
 * @param {string} what
 */
async function poll(ask, what) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(100)) {
    // The page may replace an element between its being found and its being handed over.
    const answer = await ask().catch((error) => (/stale element/.test(error.message) ? null : Promise.reject(error)));
    if (answer) return answer;
  }
  throw new Error(`gave up waiting for ${what}`);
}

export class Session {
  /**
   * @param {string} driver The address of a server that may still be starting.
   * @param {object} capabilities
   */
  static async open(driver, capabilities) {
    await poll(() => request("GET", `${driver}/status`).catch(() => false), "the driver");
    const alwaysMatch = { ...capabilities, timeouts: { script: PATIENCE_MS } };
    const { sessionId } = await request("POST", `${driver}/session`, { capabilities: { alwaysMatch } });
    return new Session(`${driver}/session/${sessionId}`);
  }

  /** @param {string} url */
  constructor(url) {
    this.url = url;
  }

  /** @param {string} path @param {object} body */
  post(path, body = {}) {
    return request("POST", `${this.url}/${path}`, body);
  }

  /** Loads afresh, even if only the fragment is new. @param {string} url */
  async goto(url) {
    await this.post("url", { url: "about:blank" });
    await this.post("url", { url });
  }

  /**
   * Runs a function in the page, and returns what it gives or promises.
   * @param {Function} action
   * @param {unknown[]} args
   */
  evaluate(action, ...args) {
    // In Firefox, a script's own global object is not the page's.
    return this.post("execute/sync", { script: `const globalThis = window; return (${action})(...arguments)`, args });
  }

  /**
   * Runs a function in the page until it gives something truthy, and returns that.
   * @param {Function} condition
   * @param {unknown[]} args
   */
  until(condition, ...args) {
    return poll(() => this.evaluate(condition, ...args), `${condition} of ${JSON.stringify(args)}`);
  }

  /** @param {string} selector @returns {Promise<Element>} */
  waitFor(selector) {
    return this.until((/** @type {string} */ wanted) => document.querySelector(wanted), selector);
  }

  /**
   * The visible, enabled control with this label or text.
   * @param {string} name
   * @returns {Promise<Element>}
   */
  control(name) {
    return this.until((/** @type {string} */ wanted) => {
      const controls = (document.querySelector("dialog[open]") ?? document).querySelectorAll("a, button, input");
      return /** @type {HTMLInputElement[]} */ ([...controls]).find((control) => {
        const caption = /** @type {HTMLElement} */ ((control.labels?.[0] ?? control).cloneNode(true));
        for (const decoration of caption.querySelectorAll("[aria-hidden=true]")) decoration.remove();
        const label = control.getAttribute("aria-label") ?? caption.textContent;
        return label?.trim() === wanted && control.getClientRects().length > 0 && !control.disabled;
      });
    }, name);
  }

  /** @param {string} name */
  async click(name) {
    await this.post(`element/${Object.values(await this.control(name))[0]}/click`);
  }

  /** Presses keys in an element, or gives a file input a path. @param {Element} element @param {string} text */
  async type(element, text) {
    await this.post(`element/${Object.values(element)[0]}/value`, { text });
  }

  end() {
    return request("DELETE", this.url);
  }
}
