// The kernels that scan JSON. scan.ts is the entry, and phase.ts has the map.
export { isAscii } from "./ascii";
export { placeJsonKeys } from "./keys";
export { jsonSlotsAddress, markInvalidText, openJson, scanJson } from "./scan";
