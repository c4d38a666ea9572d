export interface TraySpec {
  title: string;
  body: HTMLElement;
  /** The first is what Ctrl+Esc does, and the last what Ctrl+Enter does. */
  buttons: readonly { id: string; text: string; click: () => void }[];
  onClose?: () => void;
}

const TRAY_WIDTH = 760;

/**
 * Starts the keyboard at the first control, unless the user is already at work in there.
 * With no control yet, `root` holds the focus, so that keys cannot reach the dialog behind it.
 */
export function focusInside(root: HTMLElement): void {
  const focused = document.activeElement;
  if (focused !== root && root.contains(focused)) return;
  const controls = [...root.querySelectorAll<HTMLElement>('button, input, select, textarea')];
  const first = controls.find((each) => each.offsetParent && !each.matches(':disabled'));
  root.tabIndex = -1;
  root.style.outline = 'none';
  (first ?? root).focus({ preventScroll: true });
}

/** Slides a screen in over the editor. Returns the function that closes it. */
export function showTray({ title, body, buttons, onClose }: TraySpec): () => void {
  let isClosed = false;
  // Node-RED's own shortcuts reach only its own dialogs.
  const onKey = (event: KeyboardEvent): void => {
    const pressed = { Escape: buttons[0], Enter: buttons.at(-1) }[event.key];
    if (!pressed || !(event.ctrlKey || event.metaKey) || !body.isConnected) return;
    event.preventDefault();
    event.stopPropagation();
    // A box that is being typed in hands over its value just after it loses the focus.
    (document.activeElement as HTMLElement | null)?.blur();
    setTimeout(pressed.click);
  };
  document.addEventListener('keydown', onKey, true);
  RED.tray.show({
    title,
    width: TRAY_WIDTH,
    buttons: buttons.map((each) => ({
      ...each,
      ...(each === buttons.at(-1) && { class: 'primary' }),
    })),
    // Node-RED would set the focus on a timer, and so take it from a user who is already typing.
    focusElement: false,
    open(tray) {
      tray.find('.red-ui-tray-body').append(body);
      focusInside(body);
    },
  });
  return () => {
    if (isClosed) return;
    isClosed = true;
    document.removeEventListener('keydown', onKey, true);
    onClose?.();
    RED.tray.close();
  };
}
