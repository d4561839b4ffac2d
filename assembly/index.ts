export { scanHead } from "./head";
