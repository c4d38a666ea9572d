import { button, html } from './dom';

export function download(name: string, text: string): void {
  const url = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  html('a', { href: url, download: name }).click();
  URL.revokeObjectURL(url);
}

export function uploadButton(label: string, onFile: (file: File) => void): HTMLElement {
  const input = html('input', { type: 'file', hidden: true });
  input.addEventListener('change', () => {
    const file = input.files?.[0];
    if (file) onFile(file);
    // So that the same file can be chosen again after it has been corrected.
    input.value = '';
  });
  const choose = button(label, () => input.click());
  return html('span', {}, choose, input);
}
