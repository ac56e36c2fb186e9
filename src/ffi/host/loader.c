/* For loader.rs: two questions whose answers depend on the C headers. */

#define _GNU_SOURCE

#include <dlfcn.h>
#include <stdint.h>
#include <unwind.h>

/* Describes the object that holds an address, taking no lock. Returns 1;
   0 if there is none; -1 if the C library cannot tell (glibc before 2.35). */
int glpk_graph_identify(void *address, uintptr_t identity[4])
{
#ifdef DLFO_STRUCT_HAS_EH_DBASE
    struct dl_find_object found;

    if (_dl_find_object(address, &found) != 0)
        return 0;
    identity[0] = (uintptr_t)found.dlfo_map_start;
    identity[1] = (uintptr_t)found.dlfo_map_end;
    identity[2] = (uintptr_t)found.dlfo_link_map;
    identity[3] = (uintptr_t)found.dlfo_eh_frame;
    return 1;
#else
    (void)address, (void)identity;
    return -1;
#endif
}

struct walk {
    uintptr_t start, end, found;
    int frames_left;
};

static _Unwind_Reason_Code step(struct _Unwind_Context *frame, void *argument)
{
    struct walk *walk = argument;
    uintptr_t address = _Unwind_GetIP(frame);

    if (address < walk->start || address >= walk->end)
        walk->found = address;
    return walk->found == 0 && --walk->frames_left > 0 ? _URC_NO_REASON : _URC_END_OF_STACK;
}

/* The nearest return address on the stack that is outside a range, or 0.
   Our own calls are never as deep as the limit. */
uintptr_t glpk_graph_return_address_outside(uintptr_t start, uintptr_t end)
{
    struct walk walk = {start, end, 0, 64};

    _Unwind_Backtrace(step, &walk);
    return walk.found;
}
