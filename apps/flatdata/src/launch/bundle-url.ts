import { pathToFileURL } from "node:url";

/** Stands in for `import.meta.url`, which a CommonJS bundle lacks. The address is only worked out when it is used. */
export const bundleUrl = { toString: () => pathToFileURL(`${__dirname}/main.js`).href };
