// The pages' one script. They are whole without it: it only copies text, and swaps in what has changed on a live page.

export const SCRIPT = /* js */ `
const BUSY_MS = 700;
const IDLE_MS = 2000;
const live = document.getElementById('live');
const shown = new Map([...document.querySelectorAll('[data-region]')].map((region) => [region.id, region.innerHTML]));

// A swap would lose a click that has begun, or the text that is being copied.
let isPressed = false;
for (const type of ['pointerdown', 'pointerup', 'pointercancel'])
  addEventListener(type, () => (isPressed = type === 'pointerdown'));
const isInUse = (region) => isPressed || (!getSelection().isCollapsed && getSelection().containsNode(region, true));

function renew(fresh) {
  const region = document.getElementById(fresh.id);
  if (!region || shown.get(fresh.id) === fresh.innerHTML) return true;
  if (isInUse(region)) return false;
  shown.set(fresh.id, fresh.innerHTML);
  const folds = [...region.querySelectorAll('details[id]')].map(({ id, open }) => ({ id, open }));
  const controls = () => [...region.querySelectorAll('a, button, summary')];
  const focused = controls().find((control) => control === document.activeElement);
  const nameOf = (control) => control.href ?? (control.form ? control.form.action + control.value : control.parentElement.id);
  const focusedName = focused && nameOf(focused);
  region.replaceChildren(...fresh.childNodes);
  for (const { id, open } of folds) document.getElementById(id)?.toggleAttribute('open', open);
  if (focused) controls().find((control) => nameOf(control) === focusedName)?.focus({ preventScroll: true });
  return true;
}

function show(text, tone) {
  if (live.textContent !== text) Object.assign(live, { textContent: text, className: 'badge ' + tone, hidden: false });
}

async function poll() {
  const began = performance.now();
  try {
    if (!document.hidden) {
      const response = await fetch(live.dataset.source);
      if (response.status < 500 && !response.ok) return show('Gone: load the page again', 'warning');
      if (!response.ok) throw new Error(response.statusText);
      const page = new DOMParser().parseFromString(await response.text(), 'text/html');
      const isCurrent = [...page.querySelectorAll('[data-region]')].map(renew).every(Boolean);
      if (isCurrent && !page.getElementById('live')) return live.remove();
      show('Live', 'good');
    }
  } catch {
    show('The server does not answer', 'bad');
  }
  // A page that is slow to make is asked for less often.
  const restMs = (performance.now() - began) * 4;
  setTimeout(poll, Math.max(restMs, document.querySelector('[data-busy]') ? BUSY_MS : IDLE_MS));
}

document.documentElement.classList.add('scripted');
addEventListener('click', async ({ target }) => {
  const button = target.closest('[data-copy]');
  if (!button) return;
  try {
    await navigator.clipboard.writeText(button.dataset.copy);
    button.firstChild.textContent = 'Copied';
  } catch {
    // A page that came over plain HTTP from another machine has no clipboard.
    getSelection().selectAllChildren(button.previousElementSibling);
    button.firstChild.textContent = document.execCommand('copy') ? 'Copied' : 'Selected';
  }
  setTimeout(() => (button.firstChild.textContent = 'Copy'), 1500);
});

if (live) {
  show('Live', 'good');
  setTimeout(poll, BUSY_MS);
}
`;
