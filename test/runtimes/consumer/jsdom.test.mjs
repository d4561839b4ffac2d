import defineTests from "./jsdom.cjs";

defineTests(globalThis, (name) => import(name));
