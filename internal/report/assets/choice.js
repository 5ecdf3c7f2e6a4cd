// The page's choice, such as a mechanism or a year. Its lists move together.

const choiceLists = all(HTMLSelectElement, '.choice select');
for (const list of choiceLists) {
  list.addEventListener('change', () => {
    // What stands above the list may change its height, and must not move it.
    const before = list.getBoundingClientRect().top;
    for (const other of choiceLists) other.value = list.value;
    for (const block of all(HTMLElement, '[data-when]')) block.hidden = block.dataset.when !== list.value;
    document.dispatchEvent(new Event('choice'));
    scrollBy(0, list.getBoundingClientRect().top - before);
  });
}
