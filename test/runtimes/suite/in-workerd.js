import { report } from "./report.js";

export default { test: async () => console.log(await report()) };
