export { openChromium as openHost } from "../hosts/chromium.js";
export { webGroups as default } from "./web/groups.js";
