import { fileURLToPath } from "node:url";

/**
 * Real files from vega-datasets (https://github.com/vega/vega-datasets), with the columns that jobs use.
 * airports and birdstrikes are works of the US Federal Aviation Administration. zipcodes is from GeoNames
 * (https://www.geonames.org), under CC BY 4.0.
 */
export const vegaFiles = [
  { name: "airports", column: 3, value: "TX", numbers: [5, 6] },
  { name: "birdstrikes", column: 6, value: "Approach", numbers: [10, 11, 13, 12] },
  { name: "zipcodes", column: 4, value: "NY", numbers: [1, 2] },
].map((entry) => ({
  ...entry,
  file: fileURLToPath(new URL(`../../node_modules/vega-datasets/data/${entry.name}.csv`, import.meta.url)),
}));
