/* Writing text. Standard output has a buffer of its own. */

static struct { char bytes[1 << 16]; offset at; } output;
static pthread_mutex_t output_lock = PTHREAD_MUTEX_INITIALIZER;
static boolean shows_lines;

static void send_output(void) {
  if (node) forward_output(output.bytes, output.at);
  for (offset sent = 0, end = node ? 0 : output.at; sent < end;) {
    ssize_t count = write(1, output.bytes + sent, end - sent);
    if (count >= 0) sent += count;
    else if (errno == EAGAIN) usleep(1000);
    else if (errno != EINTR) {
      int cause = errno;
      if (cause != EPIPE) fprintf(stderr, "error: %s\n", strerror(cause));
      fflush(0);
      _exit(cause == EPIPE ? 128 + SIGPIPE : 2);
    }
  }
  output.at = 0;
}

static void flush_output(void) {
  pthread_mutex_lock(&output_lock);
  send_output();
  pthread_mutex_unlock(&output_lock);
}

static inline void write_out(const char *bytes, offset count) {
  if (RARELY(screen.is_open)) echo_on_screen(bytes, count);
  for (offset done = 0, part; done < count; done += part) {
    if (output.at == sizeof output.bytes) flush_output();
    part = count - done < sizeof output.bytes - output.at ? count - done : sizeof output.bytes - output.at;
    if (part == 1) output.bytes[output.at] = bytes[done]; else memcpy(output.bytes + output.at, bytes + done, part);
    __atomic_store_n(&output.at, output.at + part, __ATOMIC_RELEASE); /* Ctrl-C flushes from another thread */
  }
  if (shows_lines && memchr(bytes, '\n', count)) flush_output();
}

static inline void write_bytes(reference file, const char *bytes, offset count) {
  if (file->id) {
    FILE *stream = stream_of(file, KIND_TEXT, WRITING);
    if (stream && fwrite(bytes, 1, count, stream) < count) trouble = FAULT_INPUT_OUTPUT;
  } else if (!holds_output(bytes, count)) {
    write_out(bytes, count);
  }
}

static void write_padded(reference file, const char *text, wide length, wide width) {
  static const char blanks[] = "                                ";
  if (width < 0) write_bytes(file, text, length);
  for (wide left = llabs(width) - length; left > 0; left -= 32) write_bytes(file, blanks, left < 32 ? left : 32);
  if (width >= 0) write_bytes(file, text, length);
}

void write_integer(reference file, wide number, wide width) {
  char text[24], *end = text + sizeof text, *start = end;
  offset rest = number < 0 ? -(offset)number : (offset)number;
  do *--start = '0' + rest % 10; while (rest /= 10);
  if (number < 0) *--start = '-';
  write_padded(file, start, end - start, width);
}

void write_real(reference file, double number, wide width, wide digits) {
  static const double powers[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12};
  char text[MOST_DIGITS + 320], *end = text + sizeof text, *start = end;
  if (digits >= 0 && digits <= 12 && (float)number == number && fabs(number) * powers[digits] < 1e18) {
    /* A 32-bit real times such a power is exact, so this rounds just as `printf` does. */
    offset rest = rint(fabs(number) * powers[digits]);
    for (int place = 0; rest || place <= digits; place++, rest /= 10) {
      if (place && place == digits) *--start = '.';
      *--start = '0' + rest % 10;
    }
    if (signbit(number)) *--start = '-';
  } else {
    int shown = digits < 0 ? 6 : digits < MOST_DIGITS ? digits : MOST_DIGITS;
    end = (start = text) + (isnan(number) ? sprintf(text, "-nan") : sprintf(text, "%.*f", shown, number));
  }
  write_padded(file, start, end - start, width);
}

void write_char(reference file, wide code) { write_bytes(file, &(char){code}, 1); }

void write_string(reference file, wide string, wide width) {
  const String *text = string_of(string);
  write_bytes(file, text->bytes, width >= 0 && width < text->length ? width : text->length);
}

/* The fewest digits that read back as the number, in the form d.ddde+xx. */
static void shortest_digits(char text[32], double number) {
  for (int digits = isnormal(number) ? 14 : 0;; digits++) {
    snprintf(text, 32, "%.*e", digits, number);
    if (strtod(text, 0) == number) break;
    /* Above a power of two, reals lie twice as far apart as below it: the next text up may do. */
    if (digits == 15 && text[digits + 1]++ < '9' && strtod(text, 0) == number) break;
  }
}

/* As Python's `repr` writes it. */
void print_real(double number) {
  char text[32], digits[32] = "", shown[64];
  const char *sign = signbit(number) ? "-" : "";
  if (!isfinite(number)) {
    write_bytes(NONE, shown, sprintf(shown, "%s", isnan(number) ? "nan" : *sign ? "-inf" : "inf"));
    return;
  }
  shortest_digits(text, fabs(number));
  int count = 0, exponent = atoi(strchr(text, 'e') + 1), length;
  for (char *at = text; *at != 'e'; at++)
    if (*at != '.') digits[count++] = *at;
  while (count > 1 && digits[count - 1] == '0') digits[--count] = 0;
  if (exponent < -4 || exponent >= 16)
    length = sprintf(shown, "%s%c%s%se%+03d", sign, *digits, count > 1 ? "." : "", digits + 1, exponent);
  else if (exponent < 0)
    length = sprintf(shown, "%s0.%.*s%s", sign, -exponent - 1, "000", digits);
  else if (count <= exponent + 1)
    length = sprintf(shown, "%s%s%.*s.0", sign, digits, exponent + 1 - count, "000000000000000");
  else
    length = sprintf(shown, "%s%.*s.%s", sign, exponent + 1, digits, digits + exponent + 1);
  write_bytes(NONE, shown, length);
}
