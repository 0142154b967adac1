; The counter, with the fault that AN563's tables have: the entries
; for numeral 6 in phases 1 and 2 are 1111 where they should be 0001.
; Build it with: gpasm numeral-6-fault.asm

#define NUMERAL_6_FAULT
        include "counter.asm"
        end
