// Answers every kind of request with who asked and what for, and notes each POST in $DELIVERIES.
import { createHash } from "node:crypto";
import { appendFileSync } from "node:fs";
import { createServer } from "node:http";

const asked = (request) => `${request.headers["x-queue-subject"]} ${request.url}`;

const server = createServer((request, response) => {
  if (request.method === "POST") {
    appendFileSync(process.env.DELIVERIES, request.url + "\n");
  }
  if (request.url.startsWith("/events/")) {
    response.writeHead(200, { "Content-Type": "text/event-stream" });
    const timer = setInterval(() => response.write(`data: ${asked(request)}\n\n`), 5);
    response.on("close", () => clearInterval(timer));
    return;
  }
  const body = createHash("sha256");
  request.on("data", (piece) => body.update(piece));
  request.on("end", () => response.end(`${asked(request)} ${body.digest("hex")}`));
});

// A WebSocket that sends a short text at once, and again for whatever it is sent.
server.on("upgrade", (request, socket) => {
  const accept = createHash("sha1").update(request.headers["sec-websocket-key"] + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11");
  socket.write(`HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept.digest("base64")}\r\n\r\n`);
  const text = Buffer.from(asked(request));
  const send = () => socket.write(Buffer.concat([Buffer.from([0x81, text.length]), text]));
  socket.on("data", send).on("end", () => socket.end()).on("error", () => socket.destroy());
  send();
});

server.listen(process.env.PORT, "127.0.0.1");
