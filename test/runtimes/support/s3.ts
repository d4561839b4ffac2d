import { CreateBucketCommand, ListObjectsV2Command, S3Client } from "@aws-sdk/client-s3";
import { buildApp } from "fauxqs";

/** An S3-compatible server with one empty bucket. */
export interface S3Server {
  /** The AWS SDK's own client. */
  client: S3Client;
  bucket: string;
  /** What another process passes to `new S3Client` to reach the server. */
  config: ReturnType<typeof configFor>;
  keys(): Promise<string[]>;
  /** How many multipart uploads were begun, and neither completed nor aborted. */
  unfinishedUploads(): number;
  close(): Promise<void>;
}

const configFor = (endpoint: string) => ({
  endpoint,
  region: "us-east-1",
  credentials: { accessKeyId: "dummy", secretAccessKey: "dummy" },
  forcePathStyle: true,
});

/** Starts the server on the loopback. */
export async function startS3(): Promise<S3Server> {
  process.env.AWS_EC2_METADATA_DISABLED = "true";
  // The package's `startFauxqs` would listen on every interface.
  const app = buildApp({ logger: false });
  // The server has no ListMultipartUploads.
  let unfinished = 0;
  app.addHook("onSend", async ({ method, url }, { statusCode }) => {
    const query = new URLSearchParams(url.split("?")[1]);
    if (statusCode >= 300 || (method !== "POST" && method !== "DELETE")) return;
    if (query.has("uploads")) unfinished++;
    if (query.has("uploadId")) unfinished--;
  });
  const config = configFor(await app.listen({ host: "127.0.0.1", port: 0 }));
  const client = new S3Client(config);
  const bucket = "uploads";
  await client.send(new CreateBucketCommand({ Bucket: bucket }));
  return {
    client,
    bucket,
    config,
    async keys() {
      const { Contents = [] } = await client.send(new ListObjectsV2Command({ Bucket: bucket }));
      return Contents.map(({ Key }) => String(Key));
    },
    unfinishedUploads: () => unfinished,
    async close() {
      client.destroy();
      await app.close();
    },
  };
}
