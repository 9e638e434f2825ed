import type { Context, Section } from "./case.js";
import { conversionSections } from "./conversions.js";
import { deriveSections } from "./derive.js";
import { formatSections } from "./formats.js";
import { groupSections } from "./groups.js";
import { growthSections } from "./growth.js";
import { largeSections } from "./large.js";
import { objectSections } from "./objects.js";
import { rowSections } from "./rows.js";
import { streamSections } from "./streams.js";
import { tableSections } from "./tables.js";
import { verbSections } from "./verbs.js";
import { writtenValueSections } from "./written-values.js";

/** Everything that is measured, in the order of the page. */
export function allSections(context: Context): Section[] {
  const groups = [
    objectSections,
    rowSections,
    tableSections,
    deriveSections,
    verbSections,
    groupSections,
    writtenValueSections,
    conversionSections,
    formatSections,
    largeSections,
    growthSections,
    streamSections,
  ];
  return groups.flatMap((sectionsOf) => sectionsOf(context));
}

/** Whether `filter` is one or more whole parts of a case's id, as "csv2tsv" and "rows/plain" are. */
export function matches(id: string, filter: string): boolean {
  return `/${id}/`.includes(`/${filter}/`);
}
