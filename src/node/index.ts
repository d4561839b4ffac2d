export { diskStore } from "./disk-store";
