// Shape decides most files. These words only tip the cases in which a title, a header and data have one shape.

const PLACEHOLDER = anyOf(
  "#?n[./]?[ad]\\.?|-?nan|[-+]?inf(?:inity)?|null|nil|none|nat|\\\\N|undefined|true|false|yes|no|x+|[-–—.:?*…]+",
  "unknown|missing|pending|absent|tb[acd]|free|error|err|#\\w+[/\\w]*[!?]|not \\w+|no data|k\\.a\\.|[<>]=? ?[\\d.,]+",
);

const UNIT = anyOf(
  "[[(].*[\\])]|.{0,6}[%°µμΩ²³‰$£€].{0,6}|\\w{1,5}(?:/\\w{1,5}(?:\\^?\\d)?)+|\\w{1,3}\\^?-\\d|(?:yy|dd|mm|hh)[-/.: ymdhst]+",
  "[kmnucdhgp]?(?:m[23]?|s|g|l|v|a|w|wh|hz|pa|j|n|bar|mol|ohm|b)|[cfkht]|min|secs?|hrs?|ft|in|lbs?|oz|mph|kph|psi|rpm|pp[mb]",
  "(?:milli|micro|kilo|centi)?(?:second|volt|amp(?:ere)?|met(?:er|re)|gram|watt|degree|minute|hour|day|year|tonne)s?",
  "deg(?:rees)?[ _]?\\w*|celsius|kelvin|percent|pct|counts?|units?|utc|eur|usd|gbp|chf|pcs|lux|db[am]?|rad|a\\.u\\.",
  "string|int(?:eger)?\\d*|float\\d*|double|text|number|numeric|bool(?:ean)?|date(?:time)?|\\d+[sdn]",
);

const ACCOUNT_LABEL = /^(?:account|iban|konto|rekening|compte|cuenta|conto)/i;

const LABEL = new RegExp(
  `[:=]$|^#|^(?:${[
    "(?:bic|card|customer|client|kunde|owner|holder|bank)",
    "(?:(?:opening|closing|beginning|ending|available|current) )?balance|(?:\\S+ )?\\S*saldo|solde|(?:\\S+ konto)?\\S*stand\\b|statement",
    "(?:period|zeitraum|from\\b|von\\b|bis\\b|currency|währung|export|created|generated|report|title|source)",
    "(?:instrument|device|model|serial|firmware|version|software|operator|sampl|parameter|setting|station|site\\b)",
  ].join("|")})`,
  "i",
);

const COLUMN_NAME = anyOf(
  "(?:.*[ _])?(?:id|name|date|time|type|status|code|number|amount|price|total|description|address|e-?mail|phone|title)",
  "city|town|country|state|region|category|department|role|company|purpose|notes?|comments?|value|quantity|qty|item",
  "product|year|age|url|datum|betrag|vorname|nachname|ort|stadt|nom|prénom|ville|montant|libellé|nombre|fecha|importe",
);

/** Whether text stands where a number or a date is missing, as `n/a` does. */
export function isPlaceholder(cell: string): boolean {
  return PLACEHOLDER.test(cell.trim());
}

/** As `isPlaceholder`, but for the words that also name columns. */
export function isStandIn(cell: string): boolean {
  return isPlaceholder(cell) && !/^(?:x|no\.?|error|err|missing|free|pending|absent)$/i.test(cell.trim());
}

/** Whether text is a unit or a type, as a second row of header holds them. */
export function isUnit(cell: string): boolean {
  return UNIT.test(cell.trim());
}

/** Whether text is what banks and instruments write before a fact about the whole file. */
export function isLabel(cell: string | undefined): boolean {
  return LABEL.test(cell?.trim() ?? "") || isAccountLabel(cell);
}

/** Whether text is what a bank's summary of an account starts with. */
export function isAccountLabel(cell: string | undefined): boolean {
  return ACCOUNT_LABEL.test(cell ?? "");
}

/** Whether text is among the commonest names of columns. */
export function isColumnName(cell: string): boolean {
  return COLUMN_NAME.test(cell.trim());
}

function anyOf(...patterns: string[]): RegExp {
  return new RegExp(`^(?:${patterns.join("|")})$`, "i");
}
