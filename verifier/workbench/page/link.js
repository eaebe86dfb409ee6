// Work in the part of an address behind the #, which no browser sends to a host.
import { checked } from "./work.js";

const START = "#work=";
const MOST_BYTES = 2 ** 20;

export async function linkTo(work) {
  const plain = new Blob([JSON.stringify(work)]);
  if (plain.size > MOST_BYTES) throw new Error("This is more than the 1 MiB that a link may hold. Download the table instead.");
  const bytes = await new Response(plain.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const letters = btoa(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join(""));
  return new URL(START + letters.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""), location).href;
}

export const hasWork = () => location.hash.startsWith(START);

export async function workInLink() {
  let size = 0;
  const limited = new TransformStream({
    transform(chunk, stream) {
      size += chunk.length;
      if (size > MOST_BYTES) throw new RangeError();
      stream.enqueue(chunk);
    },
  });
  try {
    const letters = location.hash.slice(START.length).replaceAll("-", "+").replaceAll("_", "/");
    const packed = new Blob([Uint8Array.from(atob(letters), (letter) => letter.charCodeAt(0))]);
    const plain = packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limited);
    const found = checked(await new Response(plain).json());
    if (found) return found;
  } catch {
    // Whatever went wrong, the remedy is the same.
  }
  const fault = size > MOST_BYTES ? "holds more than 1 MiB" : "is damaged, or was cut short";
  throw new Error(`This link ${fault}. Ask for the file instead. Your own work is unchanged.`);
}
