/** Finds an item that shows a fault, and moves it to the front: it is the likeliest to show the next one too. */
export function findAndPromote<Item>(items: Item[], shows: (item: Item) => boolean): Item | undefined {
  const index = items.findIndex(shows);
  if (index < 0) return undefined;
  items.unshift(...items.splice(index, 1));
  return items[0];
}
