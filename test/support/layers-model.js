const PAGE_SECONDS = 5;
const COMMIT_SECONDS = 2;
const CODE_SECONDS = 10;

/**
 * What the manual says of layers and keys, for one text field, in whole seconds. It has three pages,
 * a set point from 0 to 9, and a code node with no codes.
 */
class LayersModel {
  value = '';
  passing = undefined;
  pages = [undefined, undefined, undefined];
  pageIndex = undefined;
  pageLeft = undefined;
  notices = [];
  dialog = undefined;
  setPoint = 5;
  menuKeysDown = new Set();
  /** What the nodes should have sent. */
  ended = [];
  sent = [];
  freeKeys = [];

  get top() {
    if (this.notices[0]?.isUrgent) return this.notices[0];
    return this.dialog ?? this.notices[0] ?? this.passing ?? this.pages[this.pageIndex];
  }

  get text() {
    const { top } = this;
    if (top?.digits !== undefined) return '-'.repeat(Math.min(4, top.digits.length));
    return String(top?.text ?? this.value);
  }

  /** Follows every step: a page's time runs only while it shows and another is waiting. */
  settle() {
    const isShowing = this.top !== undefined && this.top === this.pages[this.pageIndex];
    if (!isShowing) this.pageLeft = undefined;
    else if (this.pages.filter(Boolean).length > 1) this.pageLeft ??= PAGE_SECONDS;
  }

  turnPage() {
    const order = [1, 2, 3].map((step) => ((this.pageIndex ?? -1) + step) % 3);
    const next = order.find((index) => this.pages[index]);
    if (next !== this.pageIndex) this.pageLeft = undefined;
    this.pageIndex = next;
  }

  setPage(index, text) {
    this.pages[index] = text === undefined ? undefined : { text };
    if (!this.pages[this.pageIndex]) this.turnPage();
  }

  endNotices(isEnded, event) {
    for (const { serial } of this.notices.filter(isEnded)) this.ended.push(`${serial} ${event}`);
    this.notices = this.notices.filter((notice) => !isEnded(notice));
  }

  post(notice) {
    const at = this.notices.findIndex(({ name }) => name === notice.name);
    if (at >= 0) this.ended.push(`${this.notices[at].serial} withdrawn`);
    this.notices[at >= 0 ? at : this.notices.length] = notice;
    this.notices.sort((left, right) => right.isUrgent - left.isUrgent);
  }

  clear() {
    this.endNotices(() => true, 'withdrawn');
    Object.assign(this, { value: '', passing: undefined, pages: [], pageIndex: undefined });
  }

  closeDialog(isSent) {
    const { dialog } = this;
    this.dialog = undefined;
    if (!isSent || dialog.text === this.setPoint) return;
    this.setPoint = dialog.text ?? this.setPoint;
    this.sent.push(dialog.text ?? dialog.digits);
  }

  answer(key) {
    const { top, dialog } = this;
    if (this.notices.includes(top) && !dialog?.digits)
      return this.endNotices((notice) => notice === top, key);
    if (!dialog) return this.freeKeys.push(key);
    if (dialog.digits === undefined) this.menuKeysDown.add(key);
    return this.closeDialog(key === 'ok');
  }

  keyDown(key) {
    const { dialog } = this;
    if (key === 'next') return this.turnPage();
    if (key === 'ok' || key === 'back') return this.answer(key);
    if (key === '7') {
      this.dialog = { digits: `${dialog?.digits ?? ''}7`.slice(0, 33), left: CODE_SECONDS };
    } else if (dialog?.digits === undefined && !this.notices[0]?.isUrgent) {
      const stepped = (dialog?.text ?? this.setPoint) + (key === 'up' ? 1 : -1);
      this.dialog = { text: Math.min(9, Math.max(0, stepped)), left: COMMIT_SECONDS };
      this.menuKeysDown.add(key);
    }
    return undefined;
  }

  keyUp(key) {
    if (this.menuKeysDown.delete(key) && this.dialog?.text !== undefined)
      this.dialog.left = COMMIT_SECONDS;
  }

  passSecond() {
    const { top, dialog, passing } = this;
    const isMenuHeld = dialog?.text !== undefined && this.menuKeysDown.size > 0;
    for (const running of [this.notices.includes(top) && top, !isMenuHeld && dialog, passing])
      if (running) running.left--;
    if (this.pageLeft !== undefined) this.pageLeft--;
    this.endNotices(({ left }) => left === 0, 'expired');
    if (dialog?.left === 0) this.closeDialog(dialog.text !== undefined);
    if (passing?.left === 0) this.passing = undefined;
    if (this.pageLeft !== 0) return;
    this.pageLeft = undefined;
    this.turnPage();
  }
}

module.exports = { LayersModel };
