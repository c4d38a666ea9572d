import { getSystemErrorName } from 'node:util';
import { type Host, loadNative } from '../host';

/** The calls that Linux's GPIO and I²C devices need and Node.js lacks. */
export interface Syscalls {
  /** Throws an error with the errno's name as its `code`. */
  ioctl(fd: number, request: number, struct: Buffer): void;
  ioctlWithValue(fd: number, request: number, value: number): void;
  /** Returns the function that stops watching. */
  onReadable(fd: number, callback: () => void): () => void;
}

interface KoffiModule {
  load(library: null): {
    func(prototype: string): (fd: number, request: number, argument: Buffer | number) => number;
  };
  errno(): number;
  node: { poll(fd: number, options: { readable: true }, callback: () => void): { close(): void } };
}

const bound = new WeakMap<Host, Syscalls>();

function bind(koffi: KoffiModule): Syscalls {
  // The process's own symbols include its C library, be that glibc or musl.
  const library = koffi.load(null);
  const bindIoctl = (
    argumentType: string,
  ): ((fd: number, request: number, argument: Buffer | number) => void) => {
    const ioctl = library.func(
      `int ioctl(int fd, unsigned long request, ${argumentType} argument)`,
    );
    return (fd, request, argument) => {
      if (ioctl(fd, request, argument) >= 0) return;
      const code = getSystemErrorName(-koffi.errno());
      throw Object.assign(new Error(`ioctl: ${code}`), { code });
    };
  };
  return {
    ioctl: bindIoctl('void *'),
    ioctlWithValue: bindIoctl('unsigned long'),
    onReadable(fd, callback) {
      let handle: { close(): void } | undefined = koffi.node.poll(fd, { readable: true }, callback);
      return () => {
        handle?.close();
        handle = undefined;
      };
    },
  };
}

export function syscalls(host: Host): Syscalls {
  const system = bound.get(host) ?? bind(loadNative<KoffiModule>(host, 'koffi'));
  bound.set(host, system);
  return system;
}
