"""The SRFIs. The everyday ones are in scope, and the rest are `.sld` files that come only by import.

SRFI 64 can fail a script, so it is among the tools, which may know the shell.
"""

PROVIDES = {
    "lists/basics.py": """
        xcons cons* circular-list iota proper-list? circular-list? dotted-list? not-pair? null-list? first
        second third fourth fifth sixth seventh eighth ninth tenth car+cdr take take! list-head drop
        take-right drop-right drop-right! split-at split-at! last-pair last length+ append! concatenate
        concatenate! reverse! unzip1 unzip2 unzip3 unzip4 unzip5 alist-cons alist-copy
    """,
    "lists/filtering.sld": """
        filter remove partition delete alist-delete filter! remove! partition! delete! alist-delete!
    """,
    "lists/folding.sld": """
        fold fold-left fold-right reduce reduce-right append-map filter-map count zip list-tabulate
        append-map!
    """,
    "lists/searching.sld": """
        find find-tail any every list-index take-while drop-while span break take-while! span! break!
    """,
    "lists/sets.sld": """
        delete-duplicates lset<= lset= lset-adjoin lset-union lset-intersection lset-difference lset-xor
        lset-diff+intersection delete-duplicates! lset-union! lset-intersection! lset-difference! lset-xor!
        lset-diff+intersection!
    """,
    "lists/unfolding.sld": "unfold unfold-right pair-fold pair-fold-right pair-for-each map! map-in-order list=",
    "notation.sld": "and-let* receive cut cute <> <...>",
    "numeric/bits.py": "%bit-count %bit-length",
    "numeric/twister.py": "%default-twister %make-twister %twister? %twister-seed! %twister-below %twister-state",
    "optional.sld": "%let-optional",
    "sorting/ordering.py": "%sort-by-standard-order %sequence->list %list->sequence %refill!",
    "sorting/sorting.sld": "sort sort! merge sorted? list-sort vector-sort vector-sort! merge!",
    "tables/basics.py": """
        make-hash-table alist->hash-table hash-table? hash-table-equivalence-function
        hash-table-hash-function hash-table-ref hash-table-ref/default hash-table-set! hash-table-delete!
        hash-table-exists? hash-table-contains? hash-table-size hash-table-count hash-table-keys
        hash-table-values hash-table->alist hash-table-copy hash-table-merge! hash-table-clear! %distinct
    """,
    "tables/updating.sld": "hash-table-update! hash-table-update!/default hash-table-walk hash-table-fold",
    "tables/hashing.py": "hash string-hash string-ci-hash hash-by-identity",
    "tables/variants.py": "%table-freeze! %table-frozen? %table-pop! %make-default-table",
    "text/classes.py": """
        %char-set:lower-case %char-set:upper-case %char-set:title-case %char-set:letter %char-set:digit
        %char-set:letter+digit %char-set:graphic %char-set:printing %char-set:whitespace
        %char-set:iso-control %char-set:punctuation %char-set:symbol %char-set:blank %char-set:hex-digit
        %char-set:ascii %char-set:empty %char-set:full
    """,
    "text/format.py": "format printf",
    "text/ranges.py": """
        %char-set? %char-set-holds? %char-set-bounds %string->char-set %char-set->string %range->char-set
        %char-set-combine %char-set-next %char-set-become!
    """,
}

LIBRARIES = {
    "srfi 1": """
        alist-cons alist-copy alist-delete alist-delete! any append append! append-map append-map!
        append-reverse append-reverse! assoc assq assv break break! caaaar caaadr caaar caadar caaddr caadr
        caar cadaar cadadr cadar caddar cadddr caddr cadr car car+cdr cdaaar cdaadr cdaar cdadar cdaddr
        cdadr cdar cddaar cddadr cddar cdddar cddddr cdddr cddr cdr circular-list circular-list? concatenate
        concatenate! cons cons* count delete delete! delete-duplicates delete-duplicates! dotted-list? drop
        drop-right drop-right! drop-while eighth every fifth filter filter! filter-map find find-tail first
        fold fold-right for-each fourth iota last last-pair length length+ list list-copy list-index
        list-ref list-tabulate list= lset-adjoin lset-diff+intersection lset-diff+intersection!
        lset-difference lset-difference! lset-intersection lset-intersection! lset-union lset-union!
        lset-xor lset-xor! lset<= lset= make-list map map! map-in-order member memq memv ninth not-pair?
        null-list? null? pair-fold pair-fold-right pair-for-each pair? partition partition! proper-list?
        reduce reduce-right remove remove! reverse reverse! second set-car! set-cdr! seventh sixth span
        span! split-at split-at! take take! take-right take-while take-while! tenth third unfold
        unfold-right unzip1 unzip2 unzip3 unzip4 unzip5 xcons zip
    """,
    "srfi 2": "and-let*",
    "srfi 6": "get-output-string open-input-string open-output-string",
    "srfi 8": "receive",
    "srfi 9": "define-record-type",
    "srfi 11": "let*-values let-values",
    "srfi 13": "text/strings.sld",
    "srfi 14": "text/charsets.sld",
    "srfi 16": "case-lambda",
    "srfi 23": "error",
    "srfi 26": "<...> <> cut cute",
    "srfi 27": "numeric/random.sld",
    "srfi 28": "format",
    "srfi 34": "guard raise with-exception-handler",
    "srfi 39": "make-parameter parameterize",
    "srfi 48": "format",
    "srfi 60": "numeric/logical.sld",
    "srfi 69": """
        alist->hash-table hash hash-by-identity hash-table->alist hash-table-copy hash-table-delete!
        hash-table-equivalence-function hash-table-exists? hash-table-fold hash-table-hash-function
        hash-table-keys hash-table-merge! hash-table-ref hash-table-ref/default hash-table-set!
        hash-table-size hash-table-update! hash-table-update!/default hash-table-values hash-table-walk
        hash-table? make-hash-table string-ci-hash string-hash
    """,
    "srfi 87": "=> case else",
    "srfi 95": "merge merge! sort sort! sorted?",
    "srfi 98": "get-environment-variable get-environment-variables",
    "srfi 125": "tables/intermediate.sld",
    "srfi 128": "tables/comparators.sld",
    "srfi 133": "vectors.sld",
    "srfi 151": "numeric/bitwise.sld",
    "srfi 162": "tables/comparators.sld",
    "scheme bitwise": "numeric/bitwise.sld",
    "scheme charset": "text/charsets.sld",
    "scheme comparator": "tables/comparators.sld",
    "scheme hash-table": "tables/intermediate.sld",
    "scheme list": "lists/large.sld",
    "scheme vector": "vectors.sld",
}

ADDED = {
    "libraries": """
        srfi/13 srfi/14 srfi/27 srfi/60 srfi/125 srfi/128 srfi/133 srfi/151 srfi/162 scheme/bitwise
        scheme/charset scheme/comparator scheme/hash-table scheme/list scheme/vector
    """
}
