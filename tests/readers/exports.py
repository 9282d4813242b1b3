"""Synthetic exports: the same made-up sweep, laid out as each instrument saves it."""

import io

import openpyxl

HERTZ = [150_000, 500_000, 5_000_000, 30_000_000]
LEVELS = [45.25, 41.5, -3.75, 36.125]
LOWER = [level - 10 for level in LEVELS]


def rows(pattern):
    """A line for each point: {f} hertz, {mhz}, {a} the level, {b} 10 dB less, {n} its number."""
    points = enumerate(zip(HERTZ, LEVELS, LOWER, strict=True))
    return "".join(
        pattern.format(n=n, f=f, mhz=f / 1e6, a=a, b=b) + "\n" for n, (f, a, b) in points
    )


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        for row in table:
            sheet.append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


RS_HEADER = (
    "Type;ESR-3;\nVersion;3.0;\nMode;Receiver;\nStart;150000.0;Hz\nStop;30000000.0;Hz\n"
    "x-Axis;LIN;\nx-Unit;Hz;\ny-Unit;dBµV;\nScan Count;1;\n"
    "Scan 1:\nStart;150000.0;Hz\nStop;30000000.0;Hz\nRBW;9000.0;Hz\n"
)

EXPORTS = {
    "rs-ascii": RS_HEADER
    + "TRACE 1:\nTrace Mode;CLR/WRITE;\nDetector;MAX PEAK;\nValues;4;\n"
    + rows("{f}.0;{a};")
    + "TRACE 2:\nTrace Mode;BLANK;\n"
    + "TRACE 3:\nTrace Mode;CLR/WRITE;\nDetector;CISPR AVERAGE;\nValues;4;\n"
    + rows("{f}.0;{b};"),
    "rs-handheld": "Name;Sweep;\nInstrument;FSH4 - 1/004;\nCenter Frequency;15075000;Hz\n"
    "Span;29850000;Hz\nRF Input;75 Ohm;\nRBW;9;kHz\nTrace Mode;Clear / Write;\n"
    "Trace Detector;Auto Peak;\n\nFrequency [Hz];Maximum [dBuV];Minimum [dBuV]; \n"
    + rows("{f};{a};{b}; ").replace(".", ","),
    "keysight-x": "Trace\nSwept SA\nA.1,N9020A\nNumber of Points,4\nStart Frequency,150000\n"
    "Stop Frequency,30000000\nRBW,9000\nTrace Type,Maxhold\nDetector,Peak\nTrace Name,Trace1\n"
    "X Axis Units,Hz\nY Axis Units,dBuV\nDATA\n" + rows("{f},{a}"),
    "keysight-signal-list": "SIG,MRK,TRC,FREQ,PEAK AMPL,QPD AMPL,EAVG AMPL,QPD LL4 DELTA,"
    "RBW,COMMENT\n" + rows("{n},False,1,{f},{a},{b},---,-20,9000,"),
    "agilent-esa": " 01/01/26   00:00:00,A:\\T.CSV\nModel:    ,E4402B\0\nSpan:   ,29850000,Hz\n"
    "Resolution Bandwidth:  ,9000,Hz\nNum Points:   ,0004\n\n,Trace 1,Trace 2\nHz,dBuV,dBuV\n"
    + rows("{f}.000, {a:.5e}, -2.14748e+03"),
    "agilent-n9340": (
        "File:,/T.CSV\nSystem Parameter:,Default Unit:dBm/Hz/s\n"
        "Start Freq,150000.0,Stop Freq,30000000.0\nVBW,30000.0,AUTO,RBW,9000.0,MAN\n\n"
        "Trace Data:(Unit:dBuV)\nFrequency(Hz),Trace1(VIEW),\n" + rows("{f}.0,{a},")
    ).replace(",", "\0,"),
    "trace-data": "#3999Machine Module,N9342C,1\nY Axis Unit,dBuV\nImpedance,75\n"
    "Number of Points,4\nRBW,+9.0e+03,MAN\nTrace Name,Trace1,\nTrace Type,Max Hold,\n"
    "Trace Detector,Pos Peak,\nTrace Data\n" + rows("{f:+e},{a:+e},"),
    "fieldfox": "! FILETYPE CSV\n! MODEL N9912A\n! DATA Freq,SA Clear-Write,SA Blank\n"
    "! FREQ UNIT Hz\n! DATA UNIT dBuV\nBEGIN\n" + rows("{f},{a},0") + "END\n",
    "vna-csv": "!CSV A.01.01\n\nBEGIN CH1_DATA\nFreq(Hz),S21(DB),S21(DEG)\n"
    + rows("{f},{a},90")
    + "END\n",
    "rigol": "Trace1,\nFreq,,Amp,,\n" + rows("{f:>12},Hz,{a:>12}, dBuV,"),
    "tektronix": "Spectrum 1,1/1/2026\n[Global Parameters]\nReference Level,0,dBm\n\n[Parameters]\n"
    "Resolution Bandwidth,9000,Hz\n\n[Trace Parameters]\nTrace 1\nDetection,PlusPeak,\n\n"
    "[Trace Parameters]\nTrace 2\nDetection,CISPRAvg,\n\n[Traces]\n"
    + "".join(
        f"[Trace]\nTrace {number},,dBuV,-1,-1\nNumberPoints,4\nXStart,150000,Hz\n"
        f"XStop,30000000,Hz\n{rows(pattern)}"
        for number, pattern in ((1, "{a},{f}"), (2, "{b},{f}"))
    ),
    "anritsu": "<ANRITSU>\nMODEL=MS2720T\n# Begin TRACE A Setup\nSPAN=29.85\nRBW=0.009000\n"
    "UI_DATA_POINTS=4.000000\n# Setup Done\n# Begin TRACE A Data\n"
    + rows("P_{n}={a} , {mhz} MHz")
    + "\n# Data Done\n",
    "aim-tti": "Model Type: PSA2702,\nStart Frequency: 0000.1500 MHz,\n"
    "Stop Frequency: 0030.0000 MHz,\nRBW:     9kHz,\nReference Level:   87dBuV,\n"
    "Fixed Offset: Off,-010.0dB,\nGraticule Shift: 08,\n" + rows("{mhz:09.4f},{a}"),
    "keysight-correction": 'Amplitude Correction\n"Dipole"\n""\nA.02.06,N9020A\n503,01\n'
    "Frequency Unit, MHz\nAntenna Unit, dBuV/m\nDATA\n" + rows("{mhz},{a}"),
    "citi": "CITIFILE A.01.01\n#NA VERSION HP8753\nNAME DATA\nVAR freq MAG 4\n"
    "DATA S[2,1] DBANGLE\nVAR_LIST_BEGIN\n"
    + rows("{f}")
    + "VAR_LIST_END\nBEGIN\n"
    + rows("{a},0")
    + "END\n",
    "table": "Frequency (MHz),Peak (dBµV),AV (dBµV)\n" + rows("{mhz},{a},{b}"),
    "touchstone": "! synthetic\n# MHz S DB R 75\n" + rows("{mhz} {a} 0 {b} 10 -60 20 -25 30"),
}

MSI = (
    "NAME synthetic\nFREQUENCY 600\nGAIN 9 dBd\n"
    "HORIZONTAL 4\n0 0.0\n90 12.5\n180 20\n270 13\nVERTICAL 2\n0 0\n180 21\n"
)
TINYSA = "".join(f"{80_000_000 + 100_000 * n}, {-90 + n / 4:.6f}\n" for n in range(101))
FREQUENCY_SCAN = (
    "Trace\nEMI:FSCAN\nA.14.50,N9038A\n503,01\nY Axis Unit,dBuV\n"
    "Start Frequency, Stop Frequency, RBW, Scan Points\n150000,500000,200,2\n"
    "500000,30000000,9000,3\n\nDATA\nTrace,1\nDetector,QuasiPeak\n"
    + rows("{f},{a}")
    + "Trace,2\nDetector,EmiAverage\n"
    + rows("{f},{b}")
)
LISTS = (
    FREQUENCY_SCAN,
    RS_HEADER
    + "TRACE 1 FINAL:\nFinal Detector;QUASI PEAK\nValues;4;\n"
    + rows("1;{f};{a};-9;N;GND"),
    RS_HEADER + "TRACE 1:\nPeaksPerRange;5;\nValues;4;\n" + rows("{n};1;9;{n}000;{f};{a};-9;PASS;"),
    "Line: N\nMHz,dBuV,Detector,Pol\n" + rows("{mhz},{a},QP,H") + rows("{mhz},{b},AV,V"),
)
