import { type Enumerable, enumerate, gunzip } from "@procflow/iter";

/** The bytes of a file, unpacked if it is gzip. `onRead` hears the size of each chunk as it is stored. */
export async function openFile(
  file: File,
  onRead: (size: number) => void = () => {},
): Promise<Enumerable<Uint8Array>> {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const stored = enumerate<Uint8Array>(file.stream()).tap((chunk) => onRead(chunk.length));
  if (first !== 0x1f || second !== 0x8b) return stored;
  return stored.transform(gunzip).catchError((cause) => {
    throw new Error("The gzip data is damaged or cut short. Get a complete copy.", { cause });
  });
}
