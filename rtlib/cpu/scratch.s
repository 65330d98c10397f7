; The page zero in which the primitives of the 8-bit CPUs take their operands and do their work.

        section scratch,direct
        xdef    __scratch
__scratch:
        rmb     16
