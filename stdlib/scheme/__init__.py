"""R7RS-small, and the everyday procedures for text, files and time that no SRFI settles."""

PROVIDES = {
    "bytevectors.py": """
        bytevector? make-bytevector bytevector bytevector-length bytevector-u8-ref bytevector-u8-set!
        bytevector-copy bytevector-copy! bytevector-append bytevector->list list->bytevector utf8->string
        string->utf8
    """,
    "textual/chars.py": """
        char? char->integer integer->char char-alphabetic? char-numeric? char-whitespace? char-upper-case?
        char-lower-case? digit-value char-upcase char-downcase char-foldcase string-upcase string-downcase
        string-foldcase char=? char-ci=? string-ci=? char<? char-ci<? string-ci<? char>? char-ci>?
        string-ci>? char<=? char-ci<=? string-ci<=? char>=? char-ci>=? string-ci>=?
    """,
    "checks.py": "%expected %optional",
    "clock.py": "current-second current-time current-jiffy jiffies-per-second format-time parse-time sleep",
    "numeric/complexes.py": "make-rectangular make-polar real-part imag-part magnitude angle",
    "control.py": """
        procedure? apply call-with-current-continuation call/cc values call-with-values dynamic-wind
        make-parameter with-exception-handler raise raise-continuable error error-object?
        error-object-message error-object-irritants read-error? file-error? %followed-by
    """,
    "evaluation.py": """
        eval environment interaction-environment scheme-report-environment null-environment load features
        expand
    """,
    "io/files.py": """
        open-input-file open-binary-input-file open-output-file open-binary-output-file open-append-file
        file-exists? delete-file file-delete
    """,
    "io/filesystem.py": """
        directory-list directory-walk file-type file-regular? file-directory? file-symlink? file-readable?
        file-writable? file-executable? file-size file-modification-time file-mode file-mode-set!
        file-rename rename-file file-copy copy-file make-symlink read-symlink make-directory
        make-directories delete-directory delete-tree %make-temporary file->string read-file file->lines
        file->bytevector write-file write-file-lines
    """,
    "io/input.py": """
        eof-object eof-object? read-char peek-char read-line read-string char-ready? u8-ready? read-u8
        peek-u8 read-bytevector read-bytevector! port->string port->lines read-lines
    """,
    "numeric/integers.py": """
        even? odd? floor/ floor-quotient modulo floor-remainder truncate/ quotient truncate-quotient
        remainder truncate-remainder gcd lcm exact-integer-sqrt bitwise-and bitwise-ior bitwise-or
        bitwise-xor bitwise-not arithmetic-shift
    """,
    "lazy.sld": "delay delay-force force make-promise promise?",
    "lists.py": """
        list make-list list? length append reverse %reverse-results append-reverse append-reverse! list-tail list-ref
        list-set! list-copy %cars %cdrs
    """,
    "mapping.sld": "map for-each",
    "membership.py": "memq memv member assq assv assoc",
    "numeric/numbers.py": """
        number? complex? real? rational? integer? exact-integer? exact? inexact? zero? positive? negative? =
        < > <= >= + * - / abs square add1 1+ sub1 1- max min inexact exact->inexact exact inexact->exact
        number->string string->number
    """,
    "io/output.py": """
        display write write-shared write-simple newline write-char write-string write-u8 write-bytevector
        flush-output-port flush-output
    """,
    "pairs.py": """
        pair? null? cons car cdr set-car! set-cdr! caar caaar caaaar caaadr caadr caadar caaddr cadr cadar
        cadaar cadadr caddr caddar cadddr cdar cdaar cdaaar cdaadr cdadr cdadar cdaddr cddr cddar cddaar
        cddadr cdddr cdddar cddddr
    """,
    "io/paths.py": """
        path-join path-directory path-name path-extension path-strip-extension path-normalize path-absolute?
        path-absolute path-real path-relative
    """,
    "io/ports.py": """
        current-input-port current-output-port current-error-port port? input-port? output-port?
        textual-port? binary-port? input-port-open? output-port-open? close-port close-input-port
        close-output-port open-input-string open-input-bytevector open-output-string open-output-bytevector
        get-output-string get-output-bytevector
    """,
    "numeric/rationals.py": "floor ceiling truncate round numerator denominator rationalize",
    "io/read.py": "read",
    "textual/regexp.py": """
        regexp regexp? regexp-quote regexp-match? regexp-match regexp-match-positions regexp-match-all
        regexp-extract regexp-split %regexp-substitute
    """,
    "textual/replacing.sld": "regexp-replace regexp-replace-all",
    "textual/scanning.sld": """
        string-index string-index-right string-count string-filter string-any string-every string-trim
        string-trim-left string-trim-right string-trim-both string-rindex
    """,
    "sequences.sld": "vector-map vector-for-each string-map string-for-each",
    "textual/strings.py": """
        string? string=? string<? string>? string<=? string>=? make-string string string-length string-ref
        string-set! substring string-copy string-append string->list list->string string-copy! string-fill!
    """,
    "symbols.py": """
        eqv? eq? equal? not boolean? boolean=? symbol=? symbol? symbol->string string->symbol symbol-append
        gensym keyword? keyword->string string->keyword void identity
    """,
    "io/temporary.sld": """
        make-temporary-file make-temporary-directory call-with-temporary-file call-with-temporary-directory
    """,
    "textual/text.py": """
        string-null? string-split string-join string-concatenate string-lines string-prefix? string-suffix?
        string-contains string-contains? string-replace string-pad string-pad-left string-pad-right
        string-reverse string-take string-drop string-take-right string-drop-right %check-range %strip
    """,
    "numeric/transcendental.py": "nan? infinite? finite? sin cos tan asin acos atan exp log sqrt expt",
    "vectors.py": """
        vector? make-vector vector vector-length vector-ref vector-set! vector-copy vector-copy!
        vector-append vector-fill! vector->list list->vector vector->string string->vector
    """,
    "io/with-ports.sld": """
        call-with-port call-with-input-file call-with-output-file with-input-from-file with-output-to-file
        call-with-input-string call-with-output-string with-input-from-string with-output-to-string
    """,
}

LIBRARIES = {
    "scheme base": """
        * + - ... / < <= = => > >= _ abs and append apply assoc assq assv begin binary-port? boolean=?
        boolean? bytevector bytevector-append bytevector-copy bytevector-copy! bytevector-length
        bytevector-u8-ref bytevector-u8-set! bytevector? caar cadr call-with-current-continuation
        call-with-port call-with-values call/cc car case cdar cddr cdr ceiling char->integer char-ready?
        char<=? char<? char=? char>=? char>? char? close-input-port close-output-port close-port complex?
        cond cond-expand cons current-error-port current-input-port current-output-port define
        define-record-type define-syntax define-values denominator do dynamic-wind else eof-object
        eof-object? eq? equal? eqv? error error-object-irritants error-object-message error-object? even?
        exact exact-integer-sqrt exact-integer? exact? expt features file-error? floor floor-quotient
        floor-remainder floor/ flush-output-port for-each gcd get-output-bytevector get-output-string guard
        if include include-ci inexact inexact? input-port-open? input-port? integer->char integer? lambda
        lcm length let let* let*-values let-syntax let-values letrec letrec* letrec-syntax list list->string
        list->vector list-copy list-ref list-set! list-tail list? make-bytevector make-list make-parameter
        make-string make-vector map max member memq memv min modulo negative? newline not null?
        number->string number? numerator odd? open-input-bytevector open-input-string open-output-bytevector
        open-output-string or output-port-open? output-port? pair? parameterize peek-char peek-u8 port?
        positive? procedure? quasiquote quote quotient raise raise-continuable rational? rationalize
        read-bytevector read-bytevector! read-char read-error? read-line read-string read-u8 real? remainder
        reverse round set! set-car! set-cdr! square string string->list string->number string->symbol
        string->utf8 string->vector string-append string-copy string-copy! string-fill! string-for-each
        string-length string-map string-ref string-set! string<=? string<? string=? string>=? string>?
        string? substring symbol->string symbol=? symbol? syntax-error syntax-rules textual-port? truncate
        truncate-quotient truncate-remainder truncate/ u8-ready? unless unquote unquote-splicing
        utf8->string values vector vector->list vector->string vector-append vector-copy vector-copy!
        vector-fill! vector-for-each vector-length vector-map vector-ref vector-set! vector? when
        with-exception-handler write-bytevector write-char write-string write-u8 zero?
    """,
    "scheme case-lambda": "case-lambda",
    "scheme char": """
        char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase char-foldcase
        char-lower-case? char-numeric? char-upcase char-upper-case? char-whitespace? digit-value
        string-ci<=? string-ci<? string-ci=? string-ci>=? string-ci>? string-downcase string-foldcase
        string-upcase
    """,
    "scheme complex": "angle imag-part magnitude make-polar make-rectangular real-part",
    "scheme cxr": """
        caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar cadadr caddar
        cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr
    """,
    "scheme eval": "environment eval",
    "scheme file": """
        call-with-input-file call-with-output-file delete-file file-exists? open-binary-input-file
        open-binary-output-file open-input-file open-output-file with-input-from-file with-output-to-file
    """,
    "scheme inexact": "acos asin atan cos exp finite? infinite? log nan? sin sqrt tan",
    "scheme lazy": "delay delay-force force make-promise promise?",
    "scheme load": "load",
    "scheme process-context": """
        command-line emergency-exit exit get-environment-variable get-environment-variables
    """,
    "scheme read": "read",
    "scheme repl": "interaction-environment",
    "scheme time": "current-jiffy current-second jiffies-per-second",
    "scheme write": "display write write-shared write-simple",
    "scheme r5rs": """
        * + - ... / < <= = => > >= _ abs acos and angle append apply asin assoc assq assv atan begin
        boolean? caaaar caaadr caaar caadar caaddr caadr caar cadaar cadadr cadar caddar cadddr caddr cadr
        call-with-current-continuation call-with-input-file call-with-output-file call-with-values car case
        cdaaar cdaadr cdaar cdadar cdaddr cdadr cdar cddaar cddadr cddar cdddar cddddr cdddr cddr cdr
        ceiling char->integer char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>?
        char-downcase char-lower-case? char-numeric? char-ready? char-upcase char-upper-case?
        char-whitespace? char<=? char<? char=? char>=? char>? char? close-input-port close-output-port
        complex? cond cons cos current-input-port current-output-port define define-syntax delay denominator
        display do dynamic-wind else eof-object? eq? equal? eqv? eval even? exact->inexact exact? exp expt
        floor for-each force gcd if imag-part inexact->exact inexact? input-port? integer->char integer?
        interaction-environment lambda lcm length let let* let-syntax letrec letrec-syntax list list->string
        list->vector list-ref list-tail list? load log magnitude make-polar make-rectangular make-string
        make-vector map max member memq memv min modulo negative? newline not null-environment null?
        number->string number? numerator odd? open-input-file open-output-file or output-port? pair?
        peek-char positive? procedure? quasiquote quote quotient rational? rationalize read read-char
        real-part real? remainder reverse round scheme-report-environment set! set-car! set-cdr! sin sqrt
        string string->list string->number string->symbol string-append string-ci<=? string-ci<? string-ci=?
        string-ci>=? string-ci>? string-copy string-fill! string-length string-ref string-set! string<=?
        string<? string=? string>=? string>? string? substring symbol->string symbol? syntax-rules tan
        truncate unquote unquote-splicing values vector vector->list vector-fill! vector-length vector-ref
        vector-set! vector? with-input-from-file with-output-to-file write write-char zero?
    """,
}
