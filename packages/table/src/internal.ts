// Plumbing for flatdata and the playground. It promises users nothing.
export type { TableFormat } from "./formats/format.js";
