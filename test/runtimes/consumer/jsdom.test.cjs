require("./jsdom.cjs")(globalThis, require);
