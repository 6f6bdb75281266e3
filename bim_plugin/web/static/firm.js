// The firm, and its appliances and chimney systems.
import { Icon } from "/static/parts.js";

// In a job, with `keptAs`, an entry is picked. Otherwise it can be removed.
export const Shelf = {
  components: { Icon },
  inject: ["act", "t"],
  props: { shelf: Object, keptAs: String },
  data: () => ({ typed: null }),
  computed: { isInJob: ({ keptAs }) => keptAs !== undefined },
  methods: {
    forget(name) {
      // The undo is the job's, and does not reach the firm.
      if (confirm(`${this.t.remove}: ${name}?`)) this.act("forget", { shelf: this.shelf.name, name });
    },
  },
  template: `<details class="shelf" :data-shelf="shelf.name">
      <summary><Icon name="fold" />{{ shelf.title }}</summary>
      <span class="entry"><input type="search" :placeholder="t.firm_search" :aria-label="t.firm_search" maxlength="200"
        @input="act('show', { search: $event.target.value })" @focus="act('show', { search: $event.target.value })"></span>
      <div v-for="entry in shelf.found" :key="entry.name" class="found">
        <div>{{ entry.name }}<small>{{ entry.brief }}</small></div>
        <button v-if="isInJob" :aria-label="t.apply + ': ' + entry.name" @click="act('pick', { shelf: shelf.name, name: entry.name })">{{ t.apply }}</button>
        <button v-else class="quiet" :aria-label="t.remove + ': ' + entry.name" :title="t.remove"
          @click="forget(entry.name)"><Icon name="remove" /></button>
      </div>
      <small v-if="shelf.note">{{ shelf.note }}</small>
      <form v-if="isInJob" class="found" @submit.prevent="act('keep', { shelf: shelf.name, name: typed ?? keptAs })">
        <span class="entry"><input :value="typed ?? keptAs" :placeholder="t.firm_name" :aria-label="t.firm_name" required maxlength="200"
          @input="typed = $event.target.value"></span>
        <button>{{ t.firm_keep }}</button>
      </form>
    </details>`,
};

export const Firm = {
  components: { Icon, Shelf },
  inject: ["act", "t", "upload"],
  props: { firm: Object },
  data: () => ({ typed: {} }),
  methods: {
    async chosen(event) {
      await this.upload([...event.target.files], true);
      event.target.value = "";
    },
    send(detail) {
      if (detail in this.typed) this.act("firm", { detail, text: this.typed[detail] });
    },
  },
  template: `<section id="firm">
      <h3>{{ t.firm_title }}</h3>
      <p v-if="firm.fault" class="fault" role="alert"><Icon name="error" />{{ firm.fault }}</p>
      <template v-else>
        <small>{{ t.firm_about }}</small>
        <label v-for="detail in firm.details" :key="detail.name">{{ detail.label }}
          <textarea :id="'firm:' + detail.name" :data-edited="(typed[detail.name] ?? detail.text) !== detail.text" :rows="detail.name === 'address' ? 3 : 1" :value="typed[detail.name] ?? detail.text"
            @input="typed[detail.name] = $event.target.value" @blur="send(detail.name)" />
        </label>
        <div class="found">
          <img v-if="firm.logo" :src="firm.logo" :alt="t.firm_logo">
          <button @click="$refs.logo.click()"><Icon name="upload" />{{ t.firm_pick_logo }}</button>
          <button v-if="firm.logo" class="quiet" :aria-label="t.remove + ': ' + t.firm_logo" :title="t.remove"
            @click="act('firm', { detail: 'logo', text: '' })"><Icon name="remove" /></button>
          <input ref="logo" type="file" accept=".png,.jpg,.jpeg,.webp" hidden @change="chosen">
        </div>
        <Shelf v-for="shelf in firm.shelves" :key="shelf.name" :shelf="shelf" />
        <div class="buttons">
          <button @click="$refs.table.click()"><Icon name="upload" />{{ t.firm_import }}</button>
          <button v-for="kind in ['csv', 'toml']" @click="act('export_shelves', { kind })"><Icon name="download" />{{ t["firm_export_" + kind] }}</button>
          <input ref="table" type="file" accept=".csv,.txt,.toml,.json" hidden @change="chosen">
        </div>
      </template>
    </section>`,
};
