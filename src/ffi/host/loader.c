/* For loader.rs: a question whose answer depends on the C headers. */

#define _GNU_SOURCE

#include <dlfcn.h>
#include <stdint.h>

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
