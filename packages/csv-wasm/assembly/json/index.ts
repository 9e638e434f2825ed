// The kernels for JSON. scan.ts is the entry of the scanner, and phase.ts has the map.
export { writeJson } from "../write/json";
export { isAscii } from "./ascii";
export { placeJsonKeys } from "./keys";
export { jsonSlotsAddress, markInvalidText, openJson, scanJson } from "./scan";
export { joinKinds, setNotation } from "./typed";
