/* What a program with processes calls on: see processes.c and crossing.c. */

/* The main record of the running process. */
extern reference current_main;
/* The requests that wait for a process, and the one for its own making. */
typedef struct { struct Request *waiting, *birth; } Calls;
extern Calls *running_process;
/* What is left of its turn. */
extern wide fuel;

#define IDENTITY(object) (((struct ProcessLayer *)(object))->identity)
static inline boolean is_process(reference object) { return program.shapes[object->id].process_name && IDENTITY(object); }
static inline boolean is_foreign(reference object) { return is_process(object) && IDENTITY(object) != running_process; }

boolean start_processes(void), send_request(void), input_is_ready(int reader), others_can_run(void);
reference choose_process(void), open_request(address);
address birth(void), accept_request(void), enabled_request(void);
void give_record(reference), adopt(reference), queue_up(void), stop_process(void), end_process(void), note_wait(int site, int how);
void begin_request(reference, int service), begin_birth(wide node, int service, reference link), open_answer(reference around);
void begin_answer(address, int fault), send_answer(address), begin_write(void), end_write(boolean ends_all);
void change_mask(int service, boolean), plan_change(int service, boolean), make_planned_changes(void), accept_also(int service);
void pack_integer(wide), pack_real(double), pack_boolean(boolean), pack_reference(reference);
wide unpack_integer(void);
double unpack_real(void);
boolean unpack_boolean(void);
reference unpack_reference(void);
