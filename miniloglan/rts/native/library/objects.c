/* Static chains, and what can be done to any object or array. */

union Nothing nothing = {{{0, 1, 0}, NONE}};

/* The static predecessor of a record, as its layer sees it. `pending` stands for the report's recursion. */
reference dlsp(reference record, int layer) {
  static struct Walk { int layer, count; } *pending;
  static offset room;
  offset depth = 0;
  for (int count = 1; record->id;) {
    const Shape *shape = &program.shapes[record->id];
    int further = shape->distances[program.shapes[layer].depth] - 1;
    record = LINK(record);
    layer = program.shapes[layer].enclosing;
    count--;
    if (further) {
      if (depth == room && !(pending = realloc(pending, (room += room + 64) * sizeof *pending))) run_out_of_memory();
      if (count) pending[depth++] = (struct Walk){layer, count};
      layer = shape->enclosing;
      count = further;
    } else if (!count) {
      if (!depth--) break;
      layer = pending[depth].layer;
      count = pending[depth].count;
    }
  }
  return record;
}

boolean is_cut(reference record) {
  while (record->id && record != current_main) record = LINK(record);
  return record != current_main;
}

boolean is_around(reference outer, reference record) {
  while (record->id && record != outer) record = LINK(record);
  return record->id;
}

static boolean is_array(reference object) { return object->id == VALUE_ARRAY || object->id == REFERENCE_ARRAY; }
static boolean is_coroutine(reference object) { return program.shapes[object->id].is_coroutine; }

boolean conforms_slowly(reference object, int wanted) {
  if (!object->id || !wanted) return 1;
  if (wanted >= DIMENSION) {
    int found = is_array(object) ? ARRAY(object)->type : 0;
    return wanted % DIMENSION ? found == wanted : found >= wanted + TYPE_FILE;
  }
  if (wanted >= FIRST_MODULE) return wanted <= object->id && object->id <= program.shapes[wanted].last_extension;
  return wanted == TYPE_FILE ? object->id == TYPE_FILE : wanted == TYPE_PROCESS ? is_process(object) : is_coroutine(object);
}

/* Counts whatever can change the bounds of an array's rows. */
offset row_changes;

/* A row whose bounds all the rows of an array have, or none. For a loop over few of them it does not look. */
reference model_row(reference array, wide low, wide high) {
  static struct Survey { reference array, model; offset changes; } known[13];
  struct Survey *survey = &known[(offset)array / 64 % 13];
  if (survey->array == array && survey->changes == row_changes) return survey->model;
  offset length = ARRAY(array)->length;
  if (high < low || (offset)high - (offset)low < length / SURVEYED_SHARE || !length) return NONE;
  reference *rows = items_of(array), model = rows[0];
  for (offset at = 1; at < length && model != NONE; at++)
    if (ARRAY(rows[at])->lower != ARRAY(model)->lower || ARRAY(rows[at])->length != ARRAY(model)->length) model = NONE;
  *survey = (struct Survey){array, model, row_changes};
  return model;
}

/* A coroutine takes the calls in which it is suspended with it. */
void destroy(reference victim) {
  trouble = victim->id == TYPE_FILE && !close_file((File *)victim) ? FAULT_INPUT_OUTPUT : 0;
  if (is_array(victim)) ARRAY(victim)->length = 0, row_changes++;
  if (is_coroutine(victim) && ((struct Coroutine *)victim)->top->id) end_calls_of((Frame *)((struct Coroutine *)victim)->top);
  victim->id = 0;
}

boolean is_copyable(reference original) {
  const struct Coroutine *coroutine = (struct Coroutine *)original;
  if (is_coroutine(original) && coroutine->state != TERMINATED) return coroutine->top->id && !is_inside_a_call((Frame *)coroutine->top);
  return original->id != TYPE_FILE && !is_process(original);
}

static inline offset element_size(int type) {
  int element = type - DIMENSION;
  return element == TYPE_BOOLEAN ? 1 : element && element < TYPE_FILE ? program.bits / 8 : sizeof(reference);
}

static inline offset array_size(int type, offset length) { return (sizeof(Array) + length * element_size(type) + 7) / 8 * 8; }

static offset size_of(reference object) {
  if (object->id >= FIRST_MODULE) return program.shapes[object->id].size;
  if (object->id == FRAME) return sizeof(Frame) + ((Frame *)object)->kept_bytes;
  return object->id == TYPE_FILE ? sizeof(File) : array_size(ARRAY(object)->type, ARRAY(object)->length);
}

static reference clone_of(reference original) {
  offset size = size_of(original);
  reference twin = allocate(size, 0);
  trouble = twin ? 0 : FAULT_HEAP;
  if (!twin) return NONE;
  memcpy(twin, original, size);
  twin->marked = 0;
  return twin;
}

reference duplicate(reference original) {
  trouble = 0;
  reference twin = original->id ? clone_of(original) : NONE;
  struct Coroutine *coroutine = (struct Coroutine *)twin;
  if (is_coroutine(twin) && coroutine->top->id) {
    coroutine->top = twin_frame((Frame *)coroutine->top, twin);
    if (coroutine->saved_owner == original) coroutine->saved_owner = twin;
  }
  return twin;
}

reference make_array(int type, wide lower, wide upper) {
  offset length = (offset)upper - (offset)lower + 1, size = array_size(type, length);
  reference made = length && length < (offset)1 << 56 ? allocate(size, 0) : 0;
  trouble = made ? 0 : FAULT_HEAP;
  if (!made) return NONE;
  boolean holds_references = type == DIMENSION || type >= DIMENSION + TYPE_FILE;
  *ARRAY(made) = (Array){{holds_references ? REFERENCE_ARRAY : VALUE_ARRAY}, type, lower, length};
  if (holds_references)
    for (offset at = 0; at < length; at++) ((reference *)items_of(made))[at] = NONE;
  else if (size <= LARGEST_SMALL)
    memset(items_of(made), 0, size - sizeof(Array));
  return made;
}

reference unpack(wide string) {
  const String *text = string_of(string);
  trouble = 0;
  reference made = text->length ? make_array(DIMENSION + TYPE_CHAR, 1, text->length) : NONE;
  for (offset at = 0; at < ARRAY(made)->length; at++) set_integer_at(made, at, (unsigned char)text->bytes[at]);
  return made;
}

/* The caller frees it. */
static char *text_of(reference array) {
  char *text = calloc(ARRAY(array)->length + 1, 1);
  if (!text) run_out_of_memory();
  for (offset at = 0; at < ARRAY(array)->length; at++) text[at] = integer_at(array, at);
  return text;
}
