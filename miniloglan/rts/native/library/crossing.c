/* What crosses from one process to another crosses as words, which serve within a node and between nodes alike.

   A parcel has its values, and then each object that they reach, with a code in the place of each reference.
   `crossing.py` does the same for the machine. */

/* The low bits of a code. None is 0. */
enum { AN_OBJECT = 1, A_SURROUNDING = 2, A_PROCESS = 3, ID_BITS = 19 };

/* The parcel that is being packed, and the objects that it has got so far, with a table from address to index. */
static Parcel *packed;
static Pile crossing;
static Table indices;

static void append(Parcel *parcel, const void *bytes, offset size) {
  if (parcel->count + size / 8 > parcel->room) {
    parcel->room = 2 * (parcel->count + size / 8);
    if (!(parcel->words = realloc(parcel->words, 8 * parcel->room))) run_out_of_memory();
  }
  memcpy(parcel->words + parcel->count, bytes, size);
  parcel->count += size / 8;
}

static void begin_parcel(Parcel *parcel, int fault) {
  (packed = parcel)->count = 0;
  parcel->trouble = fault;
}

static offset code_of(reference object) {
  if (!object->id) return 0;
  if (is_process(object)) return (PROCESS_OF(object)->identity << ID_BITS | object->id) << 2 | A_PROCESS;
  const Shape *shape = &program.shapes[object->id];
  if (object->id == TYPE_FILE || (object->id >= FIRST_MODULE && (shape->is_coroutine || !shape->is_class)))
    return packed->trouble = FAULT_CANNOT_CROSS, 0;
  Entry *entry = entry_for(&indices, (offset)object);
  if (!entry->value) push(&crossing, object), entry->value = (void *)crossing.count;
  return (offset)entry->value << 2 | AN_OBJECT;
}

static offset code_of_link(reference link) {
  if (is_process(link)) packed->trouble = FAULT_CANNOT_CROSS;
  return program.shapes[link->id].surrounds_process ? link->id << 2 | A_SURROUNDING : code_of(link);
}

static inline void pack_word(offset word) { append(packed, &word, 8); }
void pack_integer(wide value) { pack_word(value); }
void pack_boolean(boolean value) { pack_word(value); }
void pack_real(double value) { append(packed, &value, 8); }
void pack_reference(reference value) { pack_word(code_of(value)); }

static void seal_parcel(void) {
  packed->value_count = packed->count;
  for (offset next = 0; next < crossing.count && !packed->trouble; next++) {
    reference object = crossing.items[next];
    offset start = packed->count;
    append(packed, object, size_of(object));
    offset *words = packed->words + start;
    if (object->id == REFERENCE_ARRAY)
      for (offset at = 0; at < ARRAY(object)->length; at++) words[sizeof(Array) / 8 + at] = code_of(((reference *)items_of(object))[at]);
    if (object->id < FIRST_MODULE) continue;
    const int *cell = program.shapes[object->id].references;
    for (words[*cell++ / 8] = code_of_link(LINK(object)); *cell; cell++) {
      if (*cell < 0) packed->trouble = FAULT_CANNOT_CROSS;
      else words[*cell / 8] = code_of(*(reference *)((char *)object + *cell));
    }
  }
  packed->object_count = crossing.count;
  if (crossing.count) crossing.count = 0, empty_table(&indices);
}

/* The next value of the parcel that is open, and its objects, which the collector has to keep. */
static const offset *unpacked;
static reference arrived = NONE;

static reference meaning_of(offset code, reference around) {
  switch (code & 3) {
  case AN_OBJECT: return ((reference *)items_of(arrived))[(code >> 2) - 1];
  case A_PROCESS: return record_of_process(code >> 2 >> ID_BITS, code >> 2 & ((1 << ID_BITS) - 1));
  case A_SURROUNDING:
    while (around->id && around->id != (int)(code >> 2)) around = LINK(around);
    if (!around->id) trouble = FAULT_CANNOT_CROSS;
    return around;
  default: return NONE;
  }
}

wide unpack_integer(void) { return *unpacked++; }
boolean unpack_boolean(void) { return *unpacked++; }
double unpack_real(void) { return *(double *)memcpy(&(double){0}, unpacked++, 8); }
reference unpack_reference(void) { return meaning_of(*unpacked++, NONE); }

/* Sets each reference of an object to what `codes` has there, or without them to none. */
static void link_up(reference object, const offset *codes, reference around) {
  reference *cells = (reference *)object;
  if (object->id == REFERENCE_ARRAY)
    for (offset at = sizeof(Array) / 8; at < sizeof(Array) / 8 + ARRAY(object)->length; at++)
      cells[at] = codes ? meaning_of(codes[at], around) : NONE;
  if (object->id >= FIRST_MODULE)
    for (const int *cell = program.shapes[object->id].references; *cell; cell++)
      if (*cell > 0) cells[*cell / 8] = codes ? meaning_of(codes[*cell / 8], around) : NONE;
}

/* An empty record, such as a process has of each that is around it. */
static reference empty_record(int id, reference link) {
  reference made = memset(allocate(program.shapes[id].size, 1), 0, program.shapes[id].size);
  made->id = id;
  link_up(made, 0, NONE);
  LINK(made) = link;
  return made;
}

/* For a receiver that has the record `around`, and those around that. */
static void open_parcel(const Parcel *parcel, reference around) {
  unpacked = parcel->words;
  if ((trouble = parcel->trouble) || !parcel->object_count) return;
  if ((arrived = make_array(DIMENSION, 1, parcel->object_count)) == NONE) run_out_of_memory();
  reference *objects = items_of(arrived);
  for (int is_linking = 0; is_linking < 2; is_linking++) {
    const offset *words = parcel->words + parcel->value_count;
    for (offset at = 0; at < parcel->object_count; words += size_of(objects[at++]) / 8) {
      if (!is_linking) {
        offset size = size_of((reference)words);
        objects[at] = memcpy(allocate(size, 1), words, size);
        objects[at]->marked = objects[at]->active = 0;
      }
      link_up(objects[at], is_linking ? words : 0, around);
    }
  }
}
