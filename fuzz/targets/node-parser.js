import { HTTPParser } from "node:_http_common";
import { fromBytes, toBytes } from "../oracles.js";

/** The whole messages that Node's parser reads before any error or upgrade, and whether it failed. */
export function readWithNode(side, text) {
  const parser = new HTTPParser();
  parser.initialize(side === "request" ? HTTPParser.REQUEST : HTTPParser.RESPONSE, {});
  const bodies = [];
  let body = "";
  let isUpgraded = false;
  parser[HTTPParser.kOnHeaders] = () => {};
  parser[HTTPParser.kOnHeadersComplete] = (...facts) => {
    isUpgraded ||= facts[7];
    return 0;
  };
  parser[HTTPParser.kOnBody] = (data) => {
    body += fromBytes(data);
  };
  parser[HTTPParser.kOnMessageComplete] = () => {
    if (!isUpgraded) bodies.push(body);
    body = "";
  };
  const failed = parser.execute(toBytes(text)) instanceof Error || parser.finish() instanceof Error;
  parser.close();
  return { bodies, isWhole: !failed && !isUpgraded };
}
