/** The layers that stand for some things, kept in step with them by key. */
export class Layers extends Map {
  /** `create(thing)` makes a layer, and `update(layer, thing)` runs on new and old ones alike. */
  keep(map, things, create, update) {
    for (const [key, layer] of this) {
      if (things.has(key)) continue;
      layer.remove();
      this.delete(key);
    }
    for (const [key, thing] of things) {
      if (!this.has(key)) this.set(key, create(thing).addTo(map));
      update(this.get(key), thing);
    }
  }
}
