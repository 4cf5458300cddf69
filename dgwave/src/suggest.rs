//! Guesses what a mistyped name was meant to be.

use dg_seismic::stages::excerpt;

/// The known name that `unknown` is probably a slip for.
pub(crate) fn nearest<'a, S: AsRef<str>>(unknown: &str, known: &'a [S]) -> Option<&'a str> {
    let unknown = excerpt(unknown).to_lowercase();
    // Jaro-Winkler favours a shared start, as in freq; edit distance separates short names such as vp and vs.
    let likeness = |name: &str| {
        let name = excerpt(name).to_lowercase();
        strsim::normalized_damerau_levenshtein(&unknown, &name)
            + strsim::jaro_winkler(&unknown, &name)
    };
    let scored = known
        .iter()
        .rev()
        .map(|name| (likeness(name.as_ref()), name.as_ref()));
    scored
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .filter(|best| best.0 >= 1.15)
        .map(|best| best.1)
}

/// The remedy for an unknown name: the nearest known one, and the whole list.
pub(crate) fn suggest<S: AsRef<str>>(unknown: &str, known: &[S]) -> String {
    const LISTED: usize = 30;
    let mut list = known
        .iter()
        .take(LISTED)
        .map(|name| excerpt(name.as_ref()))
        .collect::<Vec<_>>()
        .join(", ");
    if known.len() > LISTED {
        list.push_str(", ...");
    }
    match nearest(unknown, known) {
        Some(name) => format!("did you mean `{}`? Known here: {list}", excerpt(name)),
        None if known.is_empty() => "remove it".into(),
        None => format!("use one of: {list}"),
    }
}
