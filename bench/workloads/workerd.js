export { openWorkerd as openHost } from "../hosts/workerd.js";
export { webGroups as default } from "./web/groups.js";
