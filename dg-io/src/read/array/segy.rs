//! SEG-Y revisions 0 to 2, with traces of one length. Byte positions count from 1, as in the standard.

use super::lines::Lines;
use super::scalar::{Kind, Scalar, unsigned};
use super::{Array, MAX_SAMPLES, TraceOrder};
use crate::read::encoding::refuse_foreign;
use crate::read::{Place, Reason, Result};

const TEXT_BLOCK: usize = 3200;
const FILE_HEADER: usize = 3600;
const TRACE_HEADER: usize = 240;

/// The format code is below 256, so it also shows the byte order.
fn scalar(bytes: &[u8]) -> Option<Scalar> {
    let (code, big_endian) = match *bytes.get(3224..3226)? {
        [0, code] => (code, true),
        [code, 0] => (code, false),
        _ => return None,
    };
    let (kind, bytes) = match code {
        1 => (Kind::Ibm, 4),
        2 => (Kind::Signed, 4),
        3 => (Kind::Signed, 2),
        5 => (Kind::Ieee, 4),
        6 => (Kind::Ieee, 8),
        7 => (Kind::Signed, 3),
        8 => (Kind::Signed, 1),
        9 => (Kind::Signed, 8),
        10 => (Kind::Unsigned, 4),
        11 => (Kind::Unsigned, 2),
        12 => (Kind::Unsigned, 8),
        15 => (Kind::Unsigned, 3),
        16 => (Kind::Unsigned, 1),
        _ => return None,
    };
    Some(Scalar {
        kind,
        bytes,
        big_endian,
    })
}

pub(super) fn is_segy(bytes: &[u8]) -> bool {
    scalar(bytes).is_some()
}

/// With three axes and `by_lines`, the traces are arranged by their inline and crossline numbers.
pub(super) fn parse(
    bytes: &[u8],
    axes: usize,
    wanted: Option<&[usize]>,
    by_lines: bool,
) -> Result<Array> {
    refuse_foreign(bytes, "SEG-Y")?;
    let cut_short = |what: &str| Reason::truncated(what).at(Place::Byte(bytes.len()));
    if bytes.len() < FILE_HEADER + TRACE_HEADER {
        return Err(cut_short("the end of its SEG-Y headers"));
    }
    let scalar = scalar(bytes).ok_or_else(|| {
        let code = unsigned(&bytes[3224..3226], true).to_string();
        Reason::unexpected("a SEG-Y format code, such as 1 (IBM) or 5 (IEEE)", &code)
            .at(Place::Byte(3224))
    })?;
    if bytes[3296..3300] == [2, 1, 4, 3] {
        let cause = "its bytes are swapped in pairs";
        return Err(
            Reason::invalid(cause, "save it as big-endian or little-endian").at(Place::Byte(3296)),
        );
    }
    let field = |header: &[u8], position: usize, size: usize| {
        unsigned(&header[position - 1..][..size], scalar.big_endian)
    };
    // Earlier revisions leave these bytes unassigned, and some writers fill them.
    let is_revision_2 = bytes[3500] == 2 || !scalar.big_endian && bytes[3500..3502] == [0, 2];
    let new_field = |position, size| {
        if is_revision_2 {
            field(bytes, position, size) as usize
        } else {
            0
        }
    };

    let start = match (new_field(3521, 8), field(bytes, 3505, 2) as i16) {
        (offset @ FILE_HEADER.., _) => offset,
        (_, -1) => after_last_stanza(bytes).ok_or_else(|| cut_short("its EndText stanza"))?,
        // Revision 0 leaves these bytes unassigned too, but segyio uses them under that number.
        (_, 1..) if bytes[3500..3502] == [0, 0] && !starts_with_text(&bytes[FILE_HEADER..]) => {
            FILE_HEADER
        }
        (_, blocks) => FILE_HEADER + TEXT_BLOCK * blocks.max(0) as usize,
    };
    let (stated_traces, trailers) = (new_field(3513, 8), new_field(3529, 4) as i32);
    if trailers == -1 && stated_traces == 0 {
        let cause = "it gives neither the number of its traces nor that of its trailer records";
        return Err(Reason::invalid(cause, "set bytes 3513 to 3520").at(Place::Byte(3512)));
    }
    let trailer = TEXT_BLOCK * trailers.max(0) as usize;
    let traces = bytes
        .get(start..bytes.len().saturating_sub(trailer))
        .filter(|traces| traces.len() >= TRACE_HEADER);
    let traces = traces.ok_or_else(|| cut_short("its first trace"))?;
    // Revision 2.0 gives this field four bytes and 2.1 two; the value is small in both.
    let extra_headers = match new_field(3507, 2) {
        0 if scalar.big_endian && bytes[3501] == 0 => new_field(3509, 2),
        count => count,
    };
    // That is the most that a trace has. The first extension may give the true number.
    let extra_headers = match traces
        .get(TRACE_HEADER..2 * TRACE_HEADER)
        .map(|first| field(first, 157, 2) as usize)
    {
        Some(count @ 1..) => count.min(extra_headers),
        _ => extra_headers,
    };
    let header = TRACE_HEADER * (1 + extra_headers);
    let trace_size = |count: usize| header + count * scalar.bytes;

    let own_count = |trace: &[u8]| field(trace, 115, 2) as usize;
    let own_counts = chain(traces, stated_traces, own_count, trace_size).unwrap_or_default();
    if let Some(other) = own_counts.iter().position(|&count| count != own_counts[0]) {
        let cause = format!(
            "trace {} has {} samples, and the first has {}",
            other + 1,
            own_counts[other],
            own_counts[0]
        );
        let place = Place::Byte(start + other * trace_size(own_counts[0]));
        return Err(Reason::invalid(cause, "give all traces one length").at(place));
    }
    // Writers often get one of the counts wrong, so the first that fits the file's size is taken.
    let counts = [
        own_counts.first().copied().unwrap_or(0),
        new_field(3269, 4),
        field(bytes, 3221, 2) as usize,
        own_count(traces),
    ];
    let mut counts = counts.into_iter().filter(|&count| count > 0).peekable();
    let first = *counts.peek().ok_or_else(|| {
        Reason::invalid(
            "no header gives the samples in a trace",
            "set bytes 3221 and 3222",
        )
        .at(Place::Byte(3220))
    })?;
    let length = |count: usize| match stated_traces {
        0 => Some(traces.len()).filter(|length| length.is_multiple_of(trace_size(count))),
        stated => stated
            .checked_mul(trace_size(count))
            .filter(|&length| length <= traces.len()),
    };
    let Some((samples, length)) = counts.find_map(|count| Some((count, length(count)?))) else {
        let whole = traces.len() / trace_size(first);
        let cause = format!("trace {} has fewer than its {first} samples", whole + 1);
        let remedy = "check that the file is whole, and that all its traces have one length";
        return Err(
            Reason::invalid(cause, remedy).at(Place::Byte(start + whole * trace_size(first)))
        );
    };

    let mut traces: Vec<&[u8]> = traces[..length].chunks_exact(trace_size(samples)).collect();
    Reason::limit("samples", (traces.len() * samples) as u64, MAX_SAMPLES)?;
    let mut shape = vec![traces.len(), samples];
    let mut trace_order = TraceOrder::Plain;
    if axes == 3 {
        let numbers: Vec<[i64; 2]> = traces
            .iter()
            .map(|trace| [189, 193].map(|position| i64::from(field(trace, position, 4) as i32)))
            .collect();
        let run = (0..2)
            .find_map(|axis| equal_runs(&Vec::from_iter(numbers.iter().map(|pair| pair[axis]))));
        if let Some(run) = run.filter(|_| wanted.is_none()) {
            shape = vec![traces.len() / run, run, samples];
        }
        match by_lines.then(|| Lines::new(numbers)) {
            None | Some(Ok(None)) => {}
            Some(Ok(Some(Lines { counts, order }))) => {
                let fits = wanted.is_none_or(|wanted| wanted.starts_with(&counts));
                if fits {
                    shape = vec![counts[0], counts[1], samples];
                    traces = order.iter().map(|&trace| traces[trace]).collect();
                }
                // A shape with one line of traces takes no account of the file's own lines.
                let is_one_line =
                    wanted.is_some_and(|wanted| wanted.iter().take(2).any(|&n| n == 1));
                if !order.is_sorted() || !fits && !is_one_line {
                    trace_order = if fits {
                        TraceOrder::Sorted
                    } else {
                        TraceOrder::Unsorted
                    };
                }
            }
            Some(Err(reason)) if wanted.is_none() => return Err(reason.into()),
            Some(Err(_)) => trace_order = TraceOrder::Unsorted,
        }
    }
    let mut values = Vec::with_capacity(traces.len() * samples);
    values.extend(
        traces
            .iter()
            .flat_map(|trace| scalar.values(&trace[header..])),
    );
    Ok(Array {
        shape,
        values,
        trace_order,
    })
}

/// Each trace's own count of samples, if those lead from one header to the next, through the `stated` number of
/// traces or else to the very end.
fn chain(
    mut traces: &[u8],
    stated: usize,
    count_in: impl Fn(&[u8]) -> usize,
    size: impl Fn(usize) -> usize,
) -> Option<Vec<usize>> {
    let mut counts = Vec::new();
    while if stated > 0 {
        counts.len() < stated
    } else {
        !traces.is_empty()
    } {
        let count = Some(count_in(traces.get(..TRACE_HEADER)?)).filter(|&count| count > 0)?;
        traces = traces.get(size(count)..)?;
        counts.push(count);
    }
    Some(counts)
}

/// Whether a textual header comes first. It may be blank, whereas a trace header mixes zeros with other bytes.
fn starts_with_text(bytes: &[u8]) -> bool {
    let start = &bytes[..TRACE_HEADER];
    let text = start
        .iter()
        .take_while(|&&byte| byte >= b' ' || byte.is_ascii_whitespace())
        .count();
    bytes.len() >= TEXT_BLOCK && (text >= 8 || bytes[..TEXT_BLOCK].iter().all(|&byte| byte == 0))
}

/// The length of the runs of equal numbers, if there are several runs and all are as long.
fn equal_runs(numbers: &[i64]) -> Option<usize> {
    let mut runs = numbers.chunk_by(|a, b| a == b).map(<[i64]>::len);
    let first = runs.next()?;
    (1 < first && first < numbers.len() && runs.all(|run| run == first)).then_some(first)
}

/// The end of the extended textual header that holds the stanza `((SEG: EndText))`, in ASCII or EBCDIC.
fn after_last_stanza(bytes: &[u8]) -> Option<usize> {
    let from_ebcdic = |byte: u8| match (byte & 0xB0, byte & 0x0F) {
        (0x80, digit @ 1..=9) => b'a' + digit - 1,
        (0x90, digit @ 1..=9) => b'j' + digit - 1,
        (0xA0, digit @ 2..=9) => b's' + digit - 2,
        _ => match byte {
            0x4D => b'(',
            0x7A => b':',
            _ => b' ',
        },
    };
    let has_stanza = |block: &[u8]| {
        [|byte: u8| byte.to_ascii_lowercase(), from_ebcdic]
            .iter()
            .any(|decode| {
                let text: Vec<u8> = block
                    .iter()
                    .map(|&byte| decode(byte))
                    .filter(|&byte| byte != b' ')
                    .collect();
                text.windows(13).any(|name| name == b"((seg:endtext")
            })
    };
    let index = bytes[FILE_HEADER..]
        .chunks_exact(TEXT_BLOCK)
        .position(has_stanza)?;
    Some(FILE_HEADER + (index + 1) * TEXT_BLOCK)
}
