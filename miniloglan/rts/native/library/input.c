/* Reading text, from standard input or a file, as `data.py` and `reading.py` do it for the machine. Standard input
   is not read through stdio, so that a prompt goes out just when the program has to wait. */

enum { CHUNK = 32 << 10, TELLING_BYTES = 4 };

/* `saved` has bytes as they came, and `text` as the program sees them: what is yet to be read from `at` on, and
   before that enough to quote a word. `unit` is the bytes of a code unit, and 0 until that is known. */
struct Reader {
  File *file;
  unsigned char *at, *end;
  int unit, saved_count;
  boolean is_big_endian, follows_return;
  wide lines_dropped;
  unsigned char saved[CHUNK], text[2 * CHUNK];
};

static Reader keyboard = {0, keyboard.text, keyboard.text}, *reader;

static boolean read_saved(int most) {
  unsigned char *room = reader->saved + reader->saved_count;
  ssize_t count;
  if (reader->file) {
    clearerr(reader->file->stream);
    count = fread(room, 1, most, reader->file->stream);
  } else {
    flush_output();
    while ((count = read(0, room, most)) < 0 && (errno == EINTR || errno == EAGAIN)) usleep(1000);
  }
  reader->saved_count += count > 0 ? count : 0;
  return count > 0;
}

/* Sets the encoding by the first bytes, and gives the length of its mark. */
static int find_encoding(void) {
  static const struct { const char *bytes; int length, unit, is_big_endian; } marks[] = {
    {"\xff\xfe\0\0", 4, 4, 0}, {"\0\0\xfe\xff", 4, 4, 1}, {"\xff\xfe", 2, 2, 0}, {"\xfe\xff", 2, 2, 1}, {"\xef\xbb\xbf", 3, 1, 0}};
  const unsigned char *start = reader->saved;
  for (int count; (count = reader->saved_count) < TELLING_BYTES;) {
    boolean may_be_encoded = memchr(start, 0, count);
    for (int at = 0; at < 5; at++) may_be_encoded |= count <= marks[at].length && !memcmp(start, marks[at].bytes, count);
    if (!may_be_encoded || !read_saved(1)) break;
  }
  int count = reader->saved_count < TELLING_BYTES ? reader->saved_count : TELLING_BYTES;
  for (int at = 0; at < 5; at++)
    if (count >= marks[at].length && !memcmp(start, marks[at].bytes, marks[at].length))
      return reader->unit = marks[at].unit, reader->is_big_endian = marks[at].is_big_endian, marks[at].length;
  boolean big = reader->is_big_endian = !start[0], is_wide = count % 2 == 0;
  for (int at = 0; at + 1 < count; at += 2) is_wide &= !start[at + !big] && start[at + big] >= '\t' && start[at + big] <= '~';
  reader->unit = 1 + is_wide;
  return 0;
}

static void deliver(unsigned char byte) {
  if (byte != '\n' || !reader->follows_return) *reader->end++ = byte == '\r' ? '\n' : byte;
  reader->follows_return = byte == '\r';
}

static void deliver_as_utf8(unsigned code) {
  if (code > 0x10ffff || code >> 11 == 0xd800 >> 11) code = 0xfffd;
  int more = (code > 0x7f) + (code > 0x7ff) + (code > 0xffff);
  deliver(more ? 0xff80 >> more | code >> 6 * more : code);
  while (more--) deliver(0x80 | (code >> 6 * more & 63));
}

static unsigned unit_at(const unsigned char *bytes) {
  unsigned code = 0;
  for (int at = 0; at < reader->unit; at++) code = code << 8 | bytes[reader->is_big_endian ? at : reader->unit - 1 - at];
  return code;
}

/* Moves the whole characters of `saved`, from `at` on, to `text`. */
static void decode(int at) {
  const unsigned char *saved = reader->saved;
  int unit = reader->unit, count = reader->saved_count;
  if (unit == 1 && !reader->follows_return && !memchr(saved, '\r', count)) {
    reader->end = (unsigned char *)memcpy(reader->end, saved + at, count - at) + (count - at);
    at = count;
  }
  for (; at + unit <= count; at += unit) {
    unsigned code = unit_at(saved + at);
    if (unit == 2 && code >> 10 == 0xd800 >> 10) {
      if (at + 4 > count) break;
      unsigned low = unit_at(saved + at + 2);
      if (low >> 10 == 0xdc00 >> 10) code = 0x10000 + ((code & 1023) << 10 | (low & 1023)), at += 2;
    }
    if (unit == 1) deliver(code); else deliver_as_utf8(code);
  }
  memmove(reader->saved, saved + at, reader->saved_count = count - at);
}

static wide lines_in(const unsigned char *start, const unsigned char *end) {
  wide count = 0;
  for (; start < end; start++) count += *start == '\n';
  return count;
}

static unsigned char *quotable(void) { return reader->at - reader->text > LONGEST_QUOTED ? reader->at - LONGEST_QUOTED : reader->text; }

static boolean read_more(void) {
  unsigned char *kept = quotable();
  reader->lines_dropped += lines_in(reader->text, kept);
  memmove(reader->text, kept, reader->end - kept);
  reader->at -= kept - reader->text;
  reader->end -= kept - reader->text;
  for (unsigned char *before = reader->end; reader->end == before;) {
    if (read_saved(CHUNK - reader->saved_count)) decode(reader->unit ? 0 : find_encoding());
    else if (reader->saved_count) reader->saved_count = 0, deliver_as_utf8(0xfffd);
    else return 0;
  }
  return 1;
}

/* Whether standard input has something, or has ended, within that time. */
static boolean has_input(int milliseconds) {
  if (keyboard.at < keyboard.end) return 1;
  flush_output();
  int ready; /* the samples of a profile cut it short */
  while ((ready = poll(&(struct pollfd){0, POLLIN}, 1, milliseconds)) < 0 && errno == EINTR) milliseconds -= milliseconds > 0;
  return ready > 0;
}

/* Node 0 has then read it already. */
#define IS_FORWARDED(file) (node && !(file)->id)

static boolean choose_reader(reference object) {
  File *file = (File *)object;
  trouble = 0;
  reader = &keyboard;
  if (!object->id || !stream_of(object, KIND_TEXT, READING)) return !trouble;
  if (!file->reader) {
    if (!(reader = file->reader = malloc(sizeof *reader))) run_out_of_memory();
    memset(reader, 0, __builtin_offsetof(Reader, saved));
    reader->file = file;
    reader->at = reader->end = reader->text;
  }
  reader = file->reader;
  return 1;
}

static inline int peek(void) { return reader->at < reader->end || read_more() ? *reader->at : EOF; }
static inline int take(void) { return reader->at < reader->end || read_more() ? *reader->at++ : EOF; }
static inline boolean is_blank(int byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }
static inline boolean is_digit(int byte) { return byte >= '0' && byte <= '9'; }

/* Tells of a word of the input, in the line of `place`. `values.quoted` has the same words. */
static void quote(const char *opening, const unsigned char *word, const unsigned char *end, const unsigned char *place) {
  const char *name = reader->file ? reader->file->name : 0;
  boolean has_comma = 0;
  for (const unsigned char *at = word + 1; at + 1 < end; at++) has_comma |= *at == ',' && is_digit(at[-1]) && is_digit(at[1]);
  char shown[2 * LONGEST_QUOTED + 1] = "";
  for (int at = 0; at < end - word; at++) shown[at] = word[at] ? word[at] : '?';
  set_detail("%s`%s` in line %lld of %s%.*s%s%s", opening, shown,
             (long long)(1 + reader->lines_dropped + lines_in(reader->text, place)),
             name ? "`" : "", LONGEST_NAME_SHOWN, name ? name : reader->file ? "a temporary file" : "standard input",
             name ? "`" : "", has_comma ? "; a decimal comma may be the cause, where a point is needed" : "");
}

static unsigned char *word_start(unsigned char *at) {
  while (at > quotable() && !is_blank(at[-1])) at--;
  return at;
}

/* It looks ahead to the end of the word, and takes nothing: a handler may go on reading. */
static void quote_this_word(void) {
  int ahead = 0;
  while (ahead < LONGEST_QUOTED && (reader->at + ahead < reader->end || read_more()) && !is_blank(reader->at[ahead])) ahead++;
  quote(": ", word_start(reader->at), reader->at + ahead, reader->at);
}

static void quote_last_word(void) {
  unsigned char *end = reader->at;
  while (end > quotable() && is_blank(end[-1])) end--;
  if (end > quotable()) quote("; it skipped ", word_start(end), end, end);
}

/* The text of the number that is being read. */
static struct { char *bytes; offset length, room; } numeral;

static void keep(char byte) {
  if (numeral.length + 2 > numeral.room && !(numeral.bytes = realloc(numeral.bytes, numeral.room += numeral.room + 64)))
    run_out_of_memory();
  numeral.bytes[numeral.length++] = byte;
  numeral.bytes[numeral.length] = 0;
}

static boolean keep_either(char one, char other) { return (peek() == one || peek() == other) && (keep(take()), 1); }

static boolean keep_digits(void) {
  boolean any = 0;
  while (is_digit(peek())) keep(take()), any = 1;
  return any;
}

/* Skips blanks, and keeps a sign and digits; for a real also a fraction. Tells whether there was a digit. */
static boolean keep_number(boolean is_real) {
  while (is_blank(peek())) take();
  if (peek() == EOF) trouble = FAULT_END_OF_INPUT, *detail = 0;
  numeral.length = 0;
  keep(' ');
  keep_either('+', '-');
  boolean any = keep_digits();
  return (is_real && keep_either('.', '.') && keep_digits()) || any;
}

/* Mini-LOGLAN's `read` wants a whole word to be the number. */
static void refuse_unless(boolean is_number, int fault) {
  if (trouble || (is_number && (peek() == EOF || is_blank(peek())))) return;
  while (numeral.length <= LONGEST_QUOTED && peek() != EOF && !is_blank(peek())) keep(take());
  const unsigned char *word = (unsigned char *)numeral.bytes + 1;
  quote(": ", word, word + (numeral.length > LONGEST_QUOTED ? LONGEST_QUOTED : numeral.length - 1), reader->at);
  trouble = fault;
}

wide scan_integer(void) {
  choose_reader(NONE);
  boolean formed = keep_number(0);
  errno = 0;
  wide number = strtoll(numeral.bytes, 0, 10);
  refuse_unless(formed && !errno, FAULT_BAD_INTEGER);
  return number;
}

double scan_real(void) {
  choose_reader(NONE);
  boolean formed = keep_number(1) && (!keep_either('e', 'E') || (keep_either('+', '-'), keep_digits()));
  double number = strtod(numeral.bytes, 0);
  refuse_unless(formed && isfinite(number), FAULT_BAD_REAL);
  return number;
}

wide read_integer(reference file) {
  if (IS_FORWARDED(file)) return forwarded_input().integer;
  if (!choose_reader(file)) return 0;
  int last = ' ', next;
  boolean skipped_text = 0;
  while ((next = peek()) != EOF && !is_digit(next)) skipped_text |= !is_blank(last = take());
  if (next == EOF) {
    trouble = FAULT_END_OF_INPUT, *detail = 0;
    if (skipped_text) quote_last_word();
    return 0;
  }
  offset number = 0;
  while (is_digit(peek())) number = 10 * number + (take() - '0');
  return as_integer(last == '-' ? -number : number);
}

double read_real(reference file) {
  if (IS_FORWARDED(file)) return forwarded_input().real;
  if (!choose_reader(file)) return 0;
  if (!keep_number(1) && !trouble) trouble = FAULT_BAD_REAL, quote_this_word();
  if (!trouble && keep_either('e', 'E')) keep_either('+', '-'), keep_digits();
  return strtod(numeral.bytes, 0);
}

/* The reader, if it has a byte at hand. Only a text file that is being read has one, so that needs no check. */
static inline Reader *ready_reader(reference file) {
  Reader *found = file->id ? ((File *)file)->reader : &keyboard;
  trouble = 0;
  return found && found->at < found->end ? found : 0;
}

wide read_char(reference file) {
  if (IS_FORWARDED(file)) return forwarded_input().integer;
  if (ready_reader(file)) return *ready_reader(file)->at++;
  int byte = choose_reader(file) ? take() : 0;
  if (byte == EOF && file->id) trouble = FAULT_INPUT_OUTPUT;
  return byte;
}

void skip_line(reference file) {
  if (IS_FORWARDED(file) ? forwarded_input(), 1 : !choose_reader(file)) return;
  for (int byte = 0; byte != '\n' && byte != EOF;) byte = take();
}

boolean at_end(reference file) {
  if (IS_FORWARDED(file)) return forwarded_input().integer;
  if (ready_reader(file)) return 0;
  if (!file->id || ((File *)file)->kind == KIND_TEXT) return choose_reader(file) && peek() == EOF;
  FILE *stream = stream_of(file, ((File *)file)->kind, READING);
  return stream && ungetc(getc(stream), stream) == EOF;
}

boolean at_line_end(reference file) {
  return IS_FORWARDED(file) ? forwarded_input().integer : choose_reader(file) && peek() == '\n';
}
