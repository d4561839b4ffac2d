import { writeFileSync } from "node:fs";
import { report } from "./report.js";

writeFileSync(process.argv[2], await report());
