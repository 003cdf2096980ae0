/* Loglan'82's files. Numbers take four bytes or eight, the lowest first, and so does each element of a record. */

static FILE *stream_of(reference object, int kind, enum FileState state) {
  File *file = (File *)object;
  boolean allowed = file->kind == kind && file->state != OPENED && (file->state == state || kind == KIND_DIRECT);
  trouble = allowed ? 0 : FAULT_FILE_STATE;
  if (allowed && kind == KIND_DIRECT) fseek(file->stream, 0, SEEK_CUR); /* C wants this between reads and writes */
  return allowed ? file->stream : 0;
}

reference open_file(int kind, reference name) {
  File *file = (File *)allocate(sizeof *file, 1);
  *file = (File){{{TYPE_FILE}, NONE}, open_files, &open_files, 0, 0, name->id ? text_of(name) : 0, kind, OPENED};
  if (open_files) open_files->previous = &file->next;
  open_files = file;
  trouble = 0;
  return &file->record.head;
}

static boolean lost_a_write;

static void forget_reader(File *file) {
  free(file->reader);
  file->reader = 0;
}

/* Tells whether all that was written has gone out. */
static boolean close_stream(File *file) {
  forget_reader(file);
  boolean whole = !file->stream || !fclose(file->stream);
  file->stream = 0;
  file->state = OPENED;
  return whole;
}

static boolean close_file(File *file) {
  free(file->name);
  *file->previous = file->next;
  if (file->next) file->next->previous = file->previous;
  return close_stream(file);
}

static void close_unreached_files(void) {
  for (File *file = open_files; file; file = file->next)
    if (!file->record.head.marked) lost_a_write |= !close_file(file);
}

void flush_files(void) {
  trouble = fflush(0) || lost_a_write ? FAULT_INPUT_OUTPUT : 0;
  lost_a_write = 0;
}

static FILE *open_stream(File *file, enum FileState state) {
  struct stat found;
  if (!file->name) return tmpfile();
  if (!stat(file->name, &found) && S_ISDIR(found.st_mode)) return errno = EISDIR, (FILE *)0;
  return fopen(file->name, file->kind == KIND_DIRECT ? (state == WRITING ? "w+" : "r+") : state == WRITING ? "w" : "r");
}

/* Every file is flushed first: one that nothing refers to may still hold what this one is to read. */
static void start_file(File *file, enum FileState state) {
  flush_files();
  if (trouble) return;
  if (!file->name && file->stream && state == READING) {
    rewind(file->stream);
    forget_reader(file);
  } else {
    close_stream(file);
    if (!(file->stream = open_stream(file, state)) && (errno == EMFILE || errno == ENFILE)) {
      collect();
      file->stream = open_stream(file, state);
    }
  }
  if (file->stream) {
    file->state = state;
    return;
  }
  trouble = FAULT_CANNOT_OPEN;
  set_detail(": `%.*s`: %s", LONGEST_NAME_SHOWN, file->name ? file->name : "", strerror(errno));
}

void reset_file(reference file) { start_file((File *)file, READING); }
void rewrite_file(reference file) { start_file((File *)file, WRITING); }

void unlink_file(reference file) {
  if (((File *)file)->name) unlink(((File *)file)->name);
  destroy(file);
  trouble = 0;
}

void seek_file(reference file, wide distance, wide base) {
  static const int bases[] = {SEEK_SET, SEEK_CUR, SEEK_END};
  FILE *stream = stream_of(file, KIND_DIRECT, READING);
  if (stream && (base < 0 || base > 2 || fseek(stream, distance, bases[base]))) trouble = FAULT_INPUT_OUTPUT;
}

wide file_position(reference file) {
  FILE *stream = stream_of(file, KIND_DIRECT, READING);
  return stream ? as_integer(ftell(stream)) : 0;
}

#define WORD_BYTES (program.bits / 8)
typedef union { offset bits; double fraction; } Word;
typedef union { unsigned bits; float fraction; } Single;

static void put_word(FILE *stream, Word word, int bytes) {
  for (int at = 0; stream && at < bytes; at++)
    if (putc(word.bits >> 8 * at & 255, stream) == EOF) trouble = FAULT_INPUT_OUTPUT;
}

/* Gives the number of bytes that there were. The word keeps its others. */
static int get_word(FILE *stream, Word *word, int bytes) {
  int at = 0;
  for (int byte; at < bytes && (byte = getc(stream)) != EOF; at++)
    word->bits = (word->bits & ~((offset)255 << 8 * at)) | (offset)byte << 8 * at;
  return at;
}

static Word get_value(reference file, int kind) {
  FILE *stream = stream_of(file, kind, READING);
  Word word = {0};
  int bytes = kind == KIND_CHAR ? 1 : WORD_BYTES;
  if (stream && get_word(stream, &word, bytes) < bytes) trouble = FAULT_INPUT_OUTPUT;
  return word;
}

void put_integer(reference file, wide number, int kind) {
  put_word(stream_of(file, kind, WRITING), (Word){number}, kind == KIND_CHAR ? 1 : WORD_BYTES);
}

wide get_integer(reference file, int kind) { return as_integer(get_value(file, kind).bits); }

void put_real(reference file, double number) {
  Word word = program.bits == 32 ? (Word){(Single){.fraction = number}.bits} : (Word){.fraction = number};
  put_word(stream_of(file, KIND_REAL, WRITING), word, WORD_BYTES);
}

double get_real(reference file) {
  Word word = get_value(file, KIND_REAL);
  return program.bits == 32 ? (Single){word.bits}.fraction : word.fraction;
}

static wide move_record(reference file, reference array, wide count, enum FileState direction) {
  FILE *stream = stream_of(file, KIND_DIRECT, direction);
  boolean *flags = ARRAY(array)->type == DIMENSION + TYPE_BOOLEAN ? items_of(array) : 0;
  wide moved = 0;
  for (offset at = 0; stream && at < ARRAY(array)->length && moved < count && moved == WORD_BYTES * (wide)at; at++) {
    Word word = {flags ? flags[at] : integer_at(array, at)};
    int bytes = count - moved < WORD_BYTES ? count - moved : WORD_BYTES;
    if (direction == WRITING) put_word(stream, word, bytes);
    moved += direction == WRITING ? bytes : get_word(stream, &word, bytes);
    if (flags) flags[at] = word.bits; else set_integer_at(array, at, word.bits);
  }
  return moved;
}

wide put_record(reference file, reference array, wide count) { return move_record(file, array, count, WRITING); }
wide get_record(reference file, reference array, wide count) { return move_record(file, array, count, READING); }
