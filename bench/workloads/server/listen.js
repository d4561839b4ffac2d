/** Tells the parent the port, and answers each of its messages with the CPU time used so far. */
export function listen(server) {
  server.listen(0, "127.0.0.1", () => process.send(server.address().port));
  process.on("message", () => {
    const { user, system } = process.cpuUsage();
    process.send((user + system) * 1e3);
  });
  process.on("disconnect", () => process.exit());
}
