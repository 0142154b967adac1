; A hexadecimal counter on four digits and two commons, at 1/2 bias.
; For a PIC16C55 at 4.096 MHz. Build it with: gpasm counter.asm
;
; COM0 hangs between resistors on RA0 and RA1, COM1 on RA2 and RA3.
; From the left, the digits are RC7..4, RC3..0, RB7..4 and RB3..0.
;
; A balance period is four phases of 5 ms. Phases 3 and 4 mirror
; phases 1 and 2, and all four take the same number of cycles, so
; that no DC is left on the glass.

        list    p=16c55, r=dec, n=0, st=off
        include "p16c5x.inc"
        __config _XT_OSC & _WDT_OFF & _CP_OFF

RELOAD  equ     256 - 159       ; 159 counts of 32 cycles, and 32 of code
STEP    equ     240             ; phases to a count: 1.2 s, whole periods

        cblock  0x08
        phase                   ; 0 to 3, for phases 1 to 4
        tableStart              ; 16 times the phase
        phasesLeft              ; until the count steps
        countLow
        countHigh
        nextA                   ; the ports in the coming phase
        nextB
        nextC
        endc

        org     0

; W: the levels of RA3..0. A pair that disagrees gives half the supply.
Commons movf    phase, W
        addwf   PCL, F
        retlw   b'0111'         ; COM0 at VDD
        retlw   b'1101'         ; COM1 at VDD
        retlw   b'0100'         ; COM0 at 0 V
        retlw   b'0001'         ; COM1 at 0 V

; W: the levels of a digit's pins, for the numeral in W's low half.
Levels  andlw   0x0F
        iorwf   tableStart, W
        addwf   PCL, F

; COM0 at VDD: a 0 lights A, G, C, B
Phase1_Table
        retlw   b'0100'         ; 0
        retlw   b'1100'         ; 1
        retlw   b'0010'         ; 2
        retlw   b'0000'         ; 3
        retlw   b'1000'         ; 4
        retlw   b'0001'         ; 5
    ifdef NUMERAL_6_FAULT
        retlw   b'1111'         ; 6 (wrong)
    else
        retlw   b'0001'         ; 6
    endif
        retlw   b'0100'         ; 7
        retlw   b'0000'         ; 8
        retlw   b'0000'         ; 9
        retlw   b'0000'         ; A
        retlw   b'1001'         ; b
        retlw   b'0111'         ; C
        retlw   b'1000'         ; d
        retlw   b'0011'         ; E
        retlw   b'0011'         ; F

; COM1 at VDD: a 0 lights F, E, D, DP
Phase2_Table
        retlw   b'0001'         ; 0
        retlw   b'1111'         ; 1
        retlw   b'1001'         ; 2
        retlw   b'1101'         ; 3
        retlw   b'0111'         ; 4
        retlw   b'0101'         ; 5
    ifdef NUMERAL_6_FAULT
        retlw   b'1111'         ; 6 (wrong)
    else
        retlw   b'0001'         ; 6
    endif
        retlw   b'1111'         ; 7
        retlw   b'0001'         ; 8
        retlw   b'0101'         ; 9
        retlw   b'0011'         ; A
        retlw   b'0001'         ; b
        retlw   b'0001'         ; C
        retlw   b'1001'         ; d
        retlw   b'0001'         ; E
        retlw   b'0011'         ; F

; COM0 at 0 V: a 1 lights A, G, C, B
Phase3_Table
        retlw   b'1011'         ; 0
        retlw   b'0011'         ; 1
        retlw   b'1101'         ; 2
        retlw   b'1111'         ; 3
        retlw   b'0111'         ; 4
        retlw   b'1110'         ; 5
        retlw   b'1110'         ; 6
        retlw   b'1011'         ; 7
        retlw   b'1111'         ; 8
        retlw   b'1111'         ; 9
        retlw   b'1111'         ; A
        retlw   b'0110'         ; b
        retlw   b'1000'         ; C
        retlw   b'0111'         ; d
        retlw   b'1100'         ; E
        retlw   b'1100'         ; F

; COM1 at 0 V: a 1 lights F, E, D, DP
Phase4_Table
        retlw   b'1110'         ; 0
        retlw   b'0000'         ; 1
        retlw   b'0110'         ; 2
        retlw   b'0010'         ; 3
        retlw   b'1000'         ; 4
        retlw   b'1010'         ; 5
        retlw   b'1110'         ; 6
        retlw   b'0000'         ; 7
        retlw   b'1110'         ; 8
        retlw   b'1010'         ; 9
        retlw   b'1100'         ; A
        retlw   b'1110'         ; b
        retlw   b'1110'         ; C
        retlw   b'0110'         ; d
        retlw   b'1110'         ; E
        retlw   b'1100'         ; F

Start   clrf    PORTA           ; all pins low: no voltage on the glass
        clrf    PORTB
        clrf    PORTC
        clrw
        tris    PORTA
        tris    PORTB
        tris    PORTC
        movlw   b'000100'       ; TMR0 counts cycles, divided by 32
        option
        clrf    phase
        clrf    countLow
        clrf    countHigh
        movlw   STEP
        movwf   phasesLeft
        movlw   256 - 4         ; the first phase need not wait long
        movwf   TMR0

Prepare swapf   phase, W
        movwf   tableStart
        call    Commons
        movwf   nextA

        swapf   countLow, W
        call    Levels
        movwf   nextB
        swapf   nextB, F
        movf    countLow, W
        call    Levels
        iorwf   nextB, F

        swapf   countHigh, W
        call    Levels
        movwf   nextC
        swapf   nextC, F
        movf    countHigh, W
        call    Levels
        iorwf   nextC, F

Wait    movf    TMR0, W
        btfss   STATUS, Z
        goto    Wait

        movf    nextA, W
        movwf   PORTA
        movf    nextB, W
        movwf   PORTB
        movf    nextC, W
        movwf   PORTC

; Skips take the place of branches, so every path is equally long.
        incf    phase, F
        bcf     phase, 2
        movlw   STEP
        decf    phasesLeft, F
        btfsc   STATUS, Z
        movwf   phasesLeft
        btfsc   STATUS, Z
        incf    countLow, F
        btfsc   STATUS, Z
        incf    countHigh, F

        goto    $ + 1           ; these bring the phase to 5120 cycles
        goto    $ + 1
        goto    $ + 1
        goto    $ + 1
        nop
        movlw   RELOAD
        movwf   TMR0
        goto    Prepare

        org     0x1FF           ; the reset vector
        goto    Start
        end
