//! Files with which the fuzzer once made a reader panic, or break a promise.

use crate::samples::read_every_way;

const FINDS: &[&[u8]] = &[
    b"node,ne,neighbours\na,\"b, c\"\nb,a\n",
    b"lat,lon\n,,deg,deg",
    b"lat,lo n\n,,deg,",
    b"sxain'fme,\nlat\t,lon\n,,deg",
];

#[test]
fn no_find_of_the_fuzzer_returns() {
    FINDS.iter().for_each(|file| read_every_way(file));
}
