// The choices of "where do you live".

import { locale, t, wordFor } from "../kit/text.js";

/** ISO 3166-1, and XK for Kosovo. The browser knows their names. */
const countries = `
  AD AE AF AG AI AL AM AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR BS BT BV BW BY
  BZ CA CC CD CF CG CH CI CK CL CM CN CO CR CU CV CW CX CY CZ DE DJ DK DM DO DZ EC EE EG EH ER ES ET FI FJ FK
  FM FO FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS GT GU GW GY HK HM HN HR HT HU ID IE IL IM IN IO IQ IR
  IS IT JE JM JO JP KE KG KH KI KM KN KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME MF MG MH MK
  ML MM MN MO MP MQ MR MS MT MU MV MW MX MY MZ NA NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG PH PK PL PM
  PN PR PS PT PW PY QA RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SV SX SY SZ TC TD TF
  TG TH TJ TK TL TM TN TO TR TT TV TW TZ UA UG UM US UY UZ VA VC VE VG VI VN VU WF WS XK YE YT ZA ZM ZW`.trim().split(/\s+/);

/**
 * ISO 3166-2, which browsers cannot name, for the countries that are most often
 * blocked in part. A message such as region.CA-QC gives a name in another language.
 * @type {Record<string, Record<string, string>>}
 */
const subdivisions = {
  AU: {
    ACT: "Australian Capital Territory", NSW: "New South Wales", NT: "Northern Territory", QLD: "Queensland",
    SA: "South Australia", TAS: "Tasmania", VIC: "Victoria", WA: "Western Australia",
  },
  CA: {
    AB: "Alberta", BC: "British Columbia", MB: "Manitoba", NB: "New Brunswick", NL: "Newfoundland and Labrador",
    NS: "Nova Scotia", NT: "Northwest Territories", NU: "Nunavut", ON: "Ontario", PE: "Prince Edward Island",
    QC: "Quebec", SK: "Saskatchewan", YT: "Yukon",
  },
  UA: {
    "05": "Vinnytsia", "07": "Volyn", "09": "Luhansk", 12: "Dnipropetrovsk", 14: "Donetsk", 18: "Zhytomyr",
    21: "Zakarpattia", 23: "Zaporizhzhia", 26: "Ivano-Frankivsk", 30: "Kyiv (city)", 32: "Kyiv (oblast)",
    35: "Kirovohrad", 40: "Sevastopol", 43: "Crimea", 46: "Lviv", 48: "Mykolaiv", 51: "Odesa", 53: "Poltava",
    56: "Rivne", 59: "Sumy", 61: "Ternopil", 63: "Kharkiv", 65: "Kherson", 68: "Khmelnytskyi", 71: "Cherkasy",
    74: "Chernihiv", 77: "Chernivtsi",
  },
  US: {
    AK: "Alaska", AL: "Alabama", AR: "Arkansas", AZ: "Arizona", CA: "California", CO: "Colorado", CT: "Connecticut",
    DC: "District of Columbia", DE: "Delaware", FL: "Florida", GA: "Georgia", HI: "Hawaii", IA: "Iowa", ID: "Idaho",
    IL: "Illinois", IN: "Indiana", KS: "Kansas", KY: "Kentucky", LA: "Louisiana", MA: "Massachusetts",
    MD: "Maryland", ME: "Maine", MI: "Michigan", MN: "Minnesota", MO: "Missouri", MS: "Mississippi", MT: "Montana",
    NC: "North Carolina", ND: "North Dakota", NE: "Nebraska", NH: "New Hampshire", NJ: "New Jersey",
    NM: "New Mexico", NV: "Nevada", NY: "New York", OH: "Ohio", OK: "Oklahoma", OR: "Oregon", PA: "Pennsylvania",
    RI: "Rhode Island", SC: "South Carolina", SD: "South Dakota", TN: "Tennessee", TX: "Texas", UT: "Utah",
    VA: "Virginia", VT: "Vermont", WA: "Washington", WI: "Wisconsin", WV: "West Virginia", WY: "Wyoming",
  },
};

/**
 * Lists every country by name; one that is blocked in part, by its subdivisions.
 * Blocked places are listed too, so that nobody is steered to a false answer.
 * @param {string[]} blocked
 * @returns {{code: string, name: string}[]}
 */
export function jurisdictions(blocked) {
  const names = new Intl.DisplayNames(locale, { type: "region" });
  // The bare QC is a common way to write Quebec, and then only that code is refused.
  const bareQuebec = blocked.includes("QC") && !blocked.includes("CA-QC");
  const codes = bareQuebec ? [...blocked, "CA-QC"] : blocked;
  return countries.flatMap((country) => {
    const name = names.of(country) ?? country;
    const closed = codes.filter((code) => code.startsWith(`${country}-`));
    if (closed.length === 0 || blocked.includes(country)) return [{ code: country, name }];
    const known = subdivisions[country];
    const parts = new Map(closed.map((code) => [code, t("region.numbered", { Code: code })]));
    for (const [part, partName] of Object.entries(known ?? {})) parts.set(`${country}-${part}`, wordFor("region", `${country}-${part}`, partName));
    if (!known) parts.set(country, t("region.elsewhere"));
    return [...parts].map(([code, part]) => ({ code: bareQuebec && code === "CA-QC" ? "QC" : code, name: `${name} – ${part}` }));
  }).sort((a, b) => a.name.localeCompare(b.name, locale));
}
