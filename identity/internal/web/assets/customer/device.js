// Names a device from its User-Agent, well enough for its owner to know it.

import { t } from "../kit/text.js";

// In each list the first match wins, since browsers claim to be one another.
/** @type {[RegExp, string][]} */
const browsers = [
  [/Edg(e|A|iOS)?\//, "Edge"], [/OPR\//, "Opera"], [/SamsungBrowser\//, "Samsung Internet"],
  [/Firefox\/|FxiOS\//, "Firefox"], [/Chrome\/|CriOS\//, "Chrome"], [/Safari\//, "Safari"],
];
/** @type {[RegExp, string][]} */
const systems = [
  [/iPhone/, "iPhone"], [/iPad/, "iPad"], [/Android/, "Android"], [/Windows/, "Windows"],
  [/CrOS/, "Chromebook"], [/Macintosh/, "Mac"], [/Linux/, "Linux"],
];

/** @param {string} userAgent */
export function deviceOf(userAgent) {
  const [browser, system] = [browsers, systems].map((list) => list.find(([pattern]) => pattern.test(userAgent))?.[1] ?? "");
  return {
    system,
    name: (browser && system && t("kit.device", { Browser: browser, System: system })) || browser || system || userAgent.slice(0, 40) || t("kit.unknown_device"),
    handheld: /Mobile|Android/.test(userAgent),
  };
}
