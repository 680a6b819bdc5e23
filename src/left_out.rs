//! The features of other Schemes that leval lacks, so that a message can name them.

/// Each feature with its dialect, and the names and modules that belong to it.
const FEATURES: &[(&str, &str)] = &[
    (
        "syntax-case and phases, from Racket and R6RS",
        "#' syntax-case syntax with-syntax datum->syntax syntax->datum syntax-e quasisyntax \
         begin-for-syntax define-for-syntax for-syntax for-template syntax-parse syntax/parse \
         define-syntax-parameter racket/stxparam",
    ),
    (
        "classes, from Racket",
        "class class* new send object% interface define/public super-new racket/class racket/gui \
         racket/gui/base",
    ),
    (
        "contracts, from Racket",
        "define/contract contract-out provide/contract -> ->* racket/contract",
    ),
    (
        "threads, from Racket",
        "thread thread-wait make-semaphore semaphore-wait semaphore-post sleep make-channel sync",
    ),
    (
        "delimited continuations, from Racket and Guile",
        "shift reset call-with-continuation-prompt abort-current-continuation call-with-prompt \
         call-with-composable-continuation with-continuation-mark",
    ),
    ("byte strings and paths, from Racket", "bytes bytes? make-bytes build-path path->string"),
    ("units and generics, from Racket", "unit define-unit define-signature define-generics"),
    ("mutable sets, from Racket", "mutable-set set-add! set-remove! list->mutable-set"),
    (
        "images and the plot module, from Racket",
        "plot/no-gui 2htdp/image 2htdp/universe racket/draw pict",
    ),
    (
        "low-level macros, from MIT Scheme",
        "sc-macro-transformer rsc-macro-transformer er-macro-transformer make-syntactic-closure",
    ),
    (
        "restarts and kinds of conditions, from MIT Scheme",
        "bind-condition-handler ignore-errors make-condition-type signal-condition with-restart \
         with-simple-restart use-value condition/restarts",
    ),
    (
        "first-class environments, from MIT Scheme",
        "the-environment procedure-environment extend-top-level-environment",
    ),
    ("eggs, from Chicken", "use require-extension require-library chicken declare"),
    ("modules, from Guile", "use-modules define-module ice-9 use-syntax define-public"),
    ("modules, from Gauche", "select-module add-load-path"),
    ("unhygienic macros, from Guile and Gauche", "define-macro defmacro"),
    ("painters from image files, from Racket's SICP package", "load-painter bitmap->painter"),
];

/// The feature that a name belongs to, if that is one which is left out.
pub fn feature(name: &str) -> Option<&'static str> {
    let found = FEATURES.iter().find(|(_, names)| names.split_whitespace().any(|it| it == name));
    found.map(|(feature, _)| *feature)
}

pub fn message(name: &str) -> Option<String> {
    Some(format!("`{name}` belongs to a feature that leval leaves out: {}", feature(name)?))
}
