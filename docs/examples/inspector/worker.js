// Takes a Blob, and posts { progress } any number of times, then one { report }.

import { engine } from "headwire";
import { inspect } from "./inspect.js";

self.onmessage = async ({ data: blob }) => {
  let posted = 0;
  const onProgress = (fraction) => {
    const progress = Math.floor(fraction * 100);
    if (progress > posted) self.postMessage({ progress });
    posted = progress;
  };
  self.postMessage({ report: { ...(await inspect(blob, onProgress)), engine: engine() } });
};
