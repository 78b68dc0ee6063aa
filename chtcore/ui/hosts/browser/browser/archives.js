// Reads the build's compressed files, and the archives that archives.py describes.

// A worker collects its garbage so seldom that large buffers must be given back by hand.
export function release(...all) {
  for (const bytes of all) bytes?.buffer.transfer?.(0);
}

// Returns a file's content. A download that was cut short fails gzip's own check.
export async function download(address, counted = () => {}) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} is missing (${response.status})`);
  const packed = await collect(response.body, counted);
  // Some hosts have the browser unpack a .gz file. Anything else that is not gzip, such as a login page, fails below.
  if (packed[0] !== 0x1f && packed[0] !== "<".charCodeAt() && response.headers.has("Content-Encoding")) return packed;
  const source = new ReadableStream({ start: (stream) => (stream.enqueue(packed), stream.close()) });
  return collect(source.pipeThrough(new DecompressionStream("gzip"))).finally(() => release(packed));
}

async function collect(stream, counted = () => {}) {
  const [reader, parts] = [stream.getReader(), []];
  for (let part; (part = (await reader.read()).value); counted(part.length)) parts.push(part);
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((start, part) => (whole.set(part, start), start + part.length), 0);
  release(...parts.filter((part) => part.byteLength === part.buffer.byteLength));
  return whole;
}

export const asJson = (bytes) => JSON.parse(new TextDecoder().decode(bytes));

export function* filesIn(archive) {
  let start = archive.indexOf(10) + 1;
  for (const [path, size] of asJson(archive.subarray(0, start))) yield [path, archive.subarray(start, (start += size))];
  if (start !== archive.length) throw new Error("An archive is damaged");
}

export const asArchive = (files) =>
  new Blob([JSON.stringify(files.map(([path, content]) => [path, content.length])), "\n", ...files.map(([, content]) => content)]);
