use crate::assert_says;
use twinveil_formats::{Hints, Options, Role, read_measurements_with, read_network_with};

fn hints(columns: &[(Role, &str)], change: fn(&mut Hints)) -> Hints {
    let mut hints = Hints::default();
    hints.columns = columns.iter().map(|&(role, column)| (role, column.into())).collect();
    change(&mut hints);
    hints
}

fn names(file: &str, hints: &Hints) -> String {
    let read = read_network_with(file.as_bytes(), &Options::default(), hints).result;
    read.map_or_else(
        |error| error.to_string(),
        |read| {
            format!("{} {:?}", read.network.names.unwrap_or_default().join(""), read.network.edges)
        },
    )
}

fn columns(file: &str, hints: &Hints) -> String {
    let read = read_measurements_with(file.as_bytes(), hints, 0, None).result;
    read.map_or_else(|error| error.to_string(), |table| format!("{:?}", table.columns))
}

#[test]
fn columns_are_chosen_by_title_or_by_number() {
    let file = "kind,here,there,on\nx,p,q,1\ny,q,r,0\n";
    let ends = [(Role::Source, "Here"), (Role::Target, "3"), (Role::Weight, "on")];
    assert_eq!(names(file, &hints(&ends[..2], |_| ())), "pqr [[0, 1], [1, 2]]");
    assert_eq!(names(file, &hints(&ends, |_| ())), "pqr [[0, 1]]");
    assert_eq!(names(file, &hints(&[(Role::Ignored, "kind")], |_| ())), "pqr [[0, 1], [1, 2]]");
    assert_says(&names(file, &hints(&[(Role::Source, "where")], |_| ())), "no column “where”");
    assert_says(
        &names(file, &hints(&[(Role::Source, "2"), (Role::Target, "here")], |_| ())),
        "two roles",
    );
    let places = [(Role::Id, "town"), (Role::Latitude, "p"), (Role::Longitude, "q")];
    assert_eq!(names("n,town,p,q\n1,A,48,4\n2,B,47,3\n", &hints(&places, |_| ())), "AB [[0, 1]]");
}

#[test]
fn each_doubt_about_a_network_can_be_settled() {
    assert_eq!(
        names("eins,zwei\np,q\n", &hints(&[], |hints| hints.header = Some(true))),
        "pq [[0, 1]]"
    );
    assert_eq!(
        names("u,v\nroof,hall\n", &hints(&[], |hints| hints.header = Some(false))),
        "uvroofhall [[0, 1], [2, 3]]"
    );
    assert_eq!(
        names("1 2 3\n2 3\n", &hints(&[], |hints| hints.adjacency_list = true)),
        "123 [[0, 1], [0, 2], [1, 2]]"
    );
    assert_eq!(
        names("p,q,0\nq,r,1\n", &hints(&[(Role::Ignored, "3")], |_| ())),
        "pqr [[0, 1], [1, 2]]"
    );
    assert_eq!(
        names("0 1 50\n1 0 2\n50 2 0\n", &hints(&[], |hints| hints.gaps = Some(vec!["50".into()]))),
        " [[0, 1], [1, 2]]"
    );
}

#[test]
fn each_doubt_about_measurements_can_be_settled() {
    let long = "w,who,a,b\n2,p,1,2\n2,q,3,4\n1,p,5,6\n1,q,7,8\n";
    let chosen = [(Role::Time, "w"), (Role::Id, "who"), (Role::Value, "b")];
    assert_eq!(columns(long, &hints(&chosen, |_| ())), "[[6.0, 2.0], [8.0, 4.0]]");
    assert_eq!(
        columns("5 2\n3 4\n", &hints(&[], |hints| hints.nodes_in_rows = Some(true))),
        "[[5.0, 2.0], [3.0, 4.0]]"
    );
    let gaps = hints(&[], |hints| hints.gaps = Some(vec!["0".into(), "err".into()]));
    assert_eq!(columns("a\n1\nERR\n0\n-9999\n", &gaps), "[[1.0, NaN, NaN, -9999.0]]");
}

#[test]
fn a_preview_shows_the_roles_even_of_a_refused_table() {
    let preview = |file: &str| {
        read_network_with(file.as_bytes(), &Options::default(), &Hints::default()).preview
    };
    let read = preview(",to,from\n0,a,b\n");
    assert_eq!(read.roles, [Role::Ignored, Role::Target, Role::Source]);
    assert_eq!(
        (read.titles.join("|"), read.rows[0].join("|")),
        ("|to|from".into(), "0|a|b".into())
    );
    assert_eq!(preview("id,name\n1,Roof\n2,Hall\n").roles, [Role::Ignored; 2]);
}
