import { fileURLToPath } from "node:url";

/** The path of a file of vega-datasets (https://github.com/vega/vega-datasets). */
export const vegaFile = (name) =>
  fileURLToPath(new URL(`../../node_modules/vega-datasets/data/${name}`, import.meta.url));
