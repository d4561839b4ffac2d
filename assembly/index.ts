export { findNeedle } from "./delimiter";
export { scanHead } from "./head";
