// The box in which a file is chosen or dropped.
import { element } from '../dom.js';

export interface FilePicker {
  node: HTMLElement;
  showName(this: void, name: string): void;
}

/** A drop counts anywhere on the page, since the browser would otherwise leave the lab to show the file. */
export function filePicker(take: (file: File) => void, until: AbortSignal): FilePicker {
  const input = element('input', { type: 'file', id: 'file' });
  const name = element('strong', { role: 'status' });
  const choose = (files?: FileList | null): void => {
    const [file] = files ?? [];
    // Otherwise the browser tells of no change when the same file is chosen again.
    input.value = '';
    if (file) take(file);
  };
  input.addEventListener('change', () => choose(input.files));
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => Boolean(dataTransfer?.types.includes('Files'));
  addEventListener('dragover', (event) => hasFiles(event) && event.preventDefault(), { signal: until });
  addEventListener('drop', (event) => hasFiles(event) && (event.preventDefault(), choose(event.dataTransfer?.files)), {
    signal: until,
  });
  return {
    node: element(
      'div',
      { class: 'drop' },
      input,
      element('label', { for: 'file' }, 'Choose a file, or drop one here'),
      name,
    ),
    showName: (text) => void (name.textContent = text),
  };
}
