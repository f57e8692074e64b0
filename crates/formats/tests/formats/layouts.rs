//! Tables of networks, as other tools and people lay them out.

use crate::{assert_says, import, refusal};
use twinveil_formats::{Format, Options, read_network};

/// A triangle with a tail, in the order in which every file below first names its nodes.
const KITE: [[usize; 2]; 4] = [[0, 1], [0, 2], [1, 2], [2, 3]];

#[track_caller]
fn assert_kites(files: &[&str]) {
    let read = |file: &str| read_network(file.as_bytes(), &Options::default());
    let is_right = |file: &str| {
        read(file).is_ok_and(|read| (read.network.nodes, &read.network.edges[..]) == (4, &KITE))
    };
    let wrong: Vec<_> = files
        .iter()
        .filter(|file| !is_right(file))
        .map(|file| format!("{file:?}: {:?}", read(file)))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn an_index_or_an_id_before_the_ends_is_left_out() {
    assert_kites(&[
        ",0,1\n0,0,1\n1,0,2\n2,1,2\n3,2,3\n",
        ",a,b,km\n0,p,q,1.5\n1,p,r,2\n2,q,r,1\n3,r,s,7\n",
        "Unnamed: 0;eins;zwei\n4;1;2\n9;1;3\n11;2;3\n12;3;4\n",
        "\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",1,3\n\"3\",2,3\n\"4\",3,4\n",
        "\"from\" \"to\"\n\"1\" \"p\" \"q\"\n\"2\" \"p\" \"r\"\n\"3\" \"q\" \"r\"\n\"4\" \"r\" \"s\"\n",
        "   source  target\n0  1  2\n1  1  3\n2  2  3\n3  3  4\n",
        "1 1 2\n2 1 3\n3 2 3\n4 3 4\n",
        "101,1,2,0.5,9\n102,1,3,0.5,9\n103,2,3,0.5,9\n104,3,4,0.5,9\n",
        "v,u,\n1,0,0\n2,0,1\n2,1,2\n3,2,3\n",
        "e1,p,q\ne2,p,r\ne3,q,r\ne4,r,s\n",
        "Leitung;Anfang;Schluss\n1;5;6\n2;5;7\n3;6;7\n4;7;8\n",
        "name,r,from_bus,to_bus\nL1,0,1,2\nL2,0,1,3\nL3,0.1,2,3\nL4,0,3,4\n",
        "edge_id,u,v,x_ohm,y_pu\n1,1,2,0.1,0.2\n2,1,3,0.1,0.3\n3,2,3,0.2,0.1\n4,3,4,0.3,0.3\n",
        "2024-01-01,p,q\n2024-01-01,p,r\n2024-01-02,q,r\n2024-01-03,r,s\n",
        "p\tpp\tq\np\tpp\tr\nq\tpp\tr\nr\tpp\ts\n",
    ]);
}

#[test]
fn whole_weights_are_not_taken_for_nodes() {
    assert_kites(&[
        "0 1 3\n0 2 1\n1 2 2\n2 3 1\n",
        "1 2 0.1 0 9 9\n1 3 0 0 9 9\n2 3 0.1 0 9 9\n3 4 0.2 0 9 9\n",
    ]);
    assert_eq!(
        import("0 1 2\n1 2 4\n2 3 1\n3 0 2\n").network.edges,
        [[0, 1], [0, 3], [1, 2], [2, 3]]
    );
}

#[test]
fn counts_units_totals_and_end_marks_are_left_out() {
    assert_kites(&[
        "4 4\n0 1\n0 2\n1 2\n2 3\n",
        "4\n0 1\n0 2\n1 2\n2 3\n",
        "4\n4\np q\np r\nq r\nr s\n",
        "4 4\n1 2 0.5\n1 3 0.5\n2 3 0.5\n3 4 0.5\n",
        "4 4 4\n1 2\n1 3\n2 3\n3 4\n",
        "from,to,length\n-,-,km\n1,2,5\n1,3,5\n2,3,5\n3,4,5\n",
        "from,to,length\n,,m\np,q,5\np,r,5\nq,r,5\nr,s,5\n,,20\n",
        "Von;Nach;Gewicht\np;q;1,5\np;r;1\nq;r;1\nr;s;1\nSumme;;4,5\n",
        "1,2\n1,3\n2,3\n3,4\nTotal,4\n",
        "1 2\n1 3\n2 3\n3 4\n-1 -1\n",
        "1 2\n1 3\n2 3\n3 4\nEND\n",
        " source | target\n--------+-------\n p | q\n p | r\n q | r\n r | s\n(4 rows)\n",
        "source,target\np,q\np,r\nsource,target\nq,r\nr,s\n",
        "Raum,Nachbar\np,q\np,r\nq,r\nr,s\n",
        "0,1\np,q\np,r\nq,r\nr,s\n",
    ]);
    assert_eq!(import("4 3\n0 3\n0 2\n0 1\n").network.nodes, 4);
    assert_eq!(import("6 3\n1 2 0.5\n2 3 0.5\n3 4 0.5\n").network.nodes, 6);
}

#[test]
fn links_are_read_however_they_are_typed() {
    assert_kites(&[
        "\t1\t2\n1\t3\n\t\t2\t3\n\t3\t4\n",
        ",,\n,p,q\n,p,r\n,q,r\n,r,s\n",
        "  1 2 0.5;\n  1 3 0.5;  % main\n  2 3 0.5;\n  3 4 0.5;\n",
        "('p', 'q'),\n('p', 'r'),\n('q', 'r'),\n('r', 's')\n",
        "| from | to |\n|---|---|\n| p | q |\n| p | r |\n| q | r |\n| r | s |\n",
        "     [,1] [,2]\n[1,]    1    2\n[2,]    1    3\n[3,]    2    3\n[4,]    3    4\n",
        "from,to\n#hub,q\n#hub,r\nq,r\n#q,s\nr,s\n",
        "- p -> q\n- p -> r\n- q -> r\n- r -> s\n",
        "0->1\n0->2\n1->2\n2->3\n",
        "1-2\n1-3\n2-3\n3-4\n",
        "p -- q;\np -- r [w=2];\nq -- r;\nr -- s;\n",
        "Rooms\nLe Mans <-> New York\nLe Mans <-> Rome\nNew York <-> Rome\nRome <-> San Jose\n",
        "p → q 0.5\np → r 2\nq → r 1\nr → s 1\n",
        "p -> q -> r -> p\nr -> s\n",
        "p - q\np - r\nq - r\nr - s\n",
        "0 0 1 2\n1 2 2 3\n",
        "from;p;p;q;r\nto;q;r;r;s\n",
        "#a,#b\n#a,#c\n#b,#c\n#c,#d\n",
        "# a remark\np #q\np r\n#q r\nr s\n#s t\n",
        "from;to;note\np;q;\"one,\ntwo,\n# three\"\np;r;\"a\n\nb\"\nq;r;\nr;s;\"x,\ny\"\n",
    ]);
}

#[test]
fn a_weight_of_zero_is_no_link() {
    assert_kites(&[
        "1 2 1\n1 3 1\n1 4 0\n2 3 1\n2 4 0\n3 4 1\n",
        "from,to,km,Weight\np,q,0,2\np,r,1,2\nq,r,1,2\nr,s,1,2\np,s,1,0\n",
        "from,to,connected\np,q,TRUE\np,r,TRUE\nq,r,TRUE\nr,s,TRUE\np,s,FALSE\n",
        "from,to,delay\np,q,0\np,r,1\nq,r,0\nr,s,1\n",
    ]);
    assert_says(&import("a,b,1\nb,c,0\n").notes[1], "Took 1 row with a weight of 0");
}

#[test]
fn adjacency_lists_give_every_neighbour() {
    assert_kites(&[
        "# networkx\n0 1 2\n1 2\n2 3\n3\n",
        "1,2,3\n2,1,3\n3,1,2,4\n4,3\n",
        "4\n0 1 2\n1 0 2\n2 0 1 3\n3 2\n",
        "p q r\nq r\nr s\ns\n",
        "p;q;r\nq;r;\nr;s;\n",
        "p: q, r\nq: r\nr: s\ns:\n",
        "0: [1, 2]\n1: [2]\n2: [3]\n",
        "p -> q, r\nq -> r\nr -> s\n",
        "node,neighbours\np,\"q, r\"\nq,r\nr,s\n",
        "id,neighbors\n1,2;3\n2,1;3\n3,1;2;4\n4,3\n",
        "Knoten;Nachbar 1;Nachbar 2\np;q;r\nq;r;\nr;s;\n",
    ]);
    assert_eq!(import("p,q\nq,r\nr\n").network.edges, [[0, 1], [1, 2]]);
    assert_eq!(
        import("0 1 3\n1 0 2\n2 1 3\n3 0 2\n").network.edges,
        [[0, 1], [0, 3], [1, 2], [2, 3]]
    );
}

#[test]
fn lists_in_blocks_are_not_taken_for_links() {
    assert_kites(&[
        "# networkx\n0 2\n1 {}\n2 {'weight': 4}\n1 1\n2 {}\n2 1\n3 {}\n3 0\n",
        "p,2\nq,{}\nr,{}\nq,1\nr,{}\nr,1\ns,{}\ns,0\n",
        "# p\nq\nr\n# q\nr\n# r\ns\n",
        "# 1\n2 5\n3 5\n# 2\n3 1\n# 3\n4 1\n",
        "# 1\n1 2\n1 3\n# 2\n2 3\n# 3\n3 4\n",
        "# east\n1 2\n1 3\n# west\n2 3\n3 4\n",
    ]);
    assert_says(&refusal("0 1\n1 {}\n1 2\n2 {}\n"), "Line 3: The adjacency list of “1” has fewer");
}

#[test]
fn matrices_may_have_other_columns_and_other_marks_for_no_link() {
    assert_kites(&[
        ",s,r,q,p\np,0,1,1,0\nq,0,1,0,1\nr,1,0,1,1\ns,0,1,0,0\n",
        "NODE,S,R,Q,P\n,-,-,-,-\np,0,1,1,0\nq,0,1,0,1\nr,1,0,1,1\ns,0,1,0,0\n",
        "s,r,q,p,node\n0,1,1,0,p\n0,1,0,1,q\n1,0,1,1,r\n0,1,0,0,s\n",
        "id;20;10;40;30\n10;1;0;0;1\n20;0;1;0;1\n30;1;1;1;0\n40;0;0;0;1\n",
        "node,floor,p,q,r,s,degree\np,1,0,1,1,0,2\nq,1,1,0,1,0,2\nr,2,1,1,0,1,3\ns,2,0,0,1,0,1\n",
        ",p,q,r,s,Total\np,0,1,1,0,2\nq,1,0,1,0,2\nr,1,1,0,1,3\ns,0,0,1,0,1\nTotal,2,2,3,1,8\n",
        "p,q,r,s,note\n0,1,1,0,ok\n1,0,1,0,\n1,1,0,1,new\n0,0,1,0,ok\n",
        ",p,q,r,s\n0,0,1,1,0\n1,1,0,1,0\n2,1,1,0,1\n3,0,0,1,0\n",
        "\"V1\" \"V2\" \"V3\" \"V4\"\n\"1\" 0 1 1 0\n\"2\" 1 0 1 0\n\"3\" 1 1 0 1\n\"4\" 0 0 1 0\n",
        ",p,q,r,s\np,-,x,x,\nq,x,-,x,\nr,x,x,-,x\ns,,,x,-\n",
        "4\n0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n",
        "0 2 3 Inf\n2 0 4 Inf\n3 4 0 5\nInf Inf 5 0\n",
        "NaN,2,3,NaN\n2,NaN,4,NaN\n3,4,NaN,5\nNaN,NaN,5,NaN\n",
        "0 2 3 9999\n2 0 4 9999\n3 4 0 5\n9999 9999 5 0\n",
        "0 2 3 -1\n2 0 4 -1\n3 4 0 5\n-1 -1 5 0\n",
        "2 -1 -1 0\n-1 2 -1 0\n-1 -1 3 -1\n0 0 -1 1\n",
    ]);
}

#[test]
fn coordinates_are_read_in_any_notation_and_under_many_titles() {
    let plain = import("name,lat,lon\na,48.5,-4.25\nb,-1.75,3.5\nc,10,-0.5\n").network.positions;
    let files = [
        "Nom;Latitude_WGS84;Longitude_WGS84\na;48,5;-4,25\nb;-1,75;3,5\nc;10;-0,5\n",
        "Ort\tgeoBreite\tgeoLänge\na\t48.5 N\t4.25 W\nb\t1.75 S\t3.5 E\nc\t10 N\t0.5 W\n",
        "id,decimalLongitude,decimalLatitude\na,4°15'00\"W,48°30'00\"N\nb,3°30'00\"E,1°45'00\"S\nc,0°30'00\"W,10°00'00\"N\n",
        "id,lat,lon\na,N48 30.0,W004 15.0\nb,S01 45.0,E003 30.0\nc,N10 00.0,W000 30.0\n",
        "id,lat,lon\n,deg,deg\na,48:30:00,-4:15:00\nb,-1:45:00,3:30:00\nc,10:00:00,-0:30:00\nEOF\n",
        "LatD,LatM,NS,LonD,LonM,EW,City\n48,30,N,4,15,W,a\n1,45,S,3,30,E,b\n10,0,N,0,30,W,c\n",
        "a,48.5N,4.25W\nb,1.75S,3.5E\nc,10.0N,0.5W\n",
        "site,from,to,lat,lon\na,2001-01-01,2020-01-01,48.5,-4.25\nb,2001-01-01,2020-01-01,-1.75,3.5\nc,2003-01-01,2020-01-01,10,-0.5\n",
    ];
    for file in files {
        assert_eq!(import(file).network.positions, plain, "{file:?}");
    }
    for file in [
        "Nr;Name;Rechtswert;Hochwert\n1;a;0;0\n2;b;8;0\n3;c;8;4\n",
        "7,a,0,0\n8,b,8,0\n9,c,8,4\n",
        "pt,coord_x,coord_y\n1,0,0\n2,8,0\n3,8,4\n",
    ] {
        let read = import(file);
        assert_eq!(
            (read.format, read.network.positions.unwrap()[2]),
            (Format::Positions, [1.0, 0.25]),
            "{file:?}"
        );
    }
}

#[test]
fn other_tables_and_doubtful_ones_are_refused_with_the_way_out() {
    let cases = [
        ("id,name\n1,Roof\n2,Hall\n3,Yard\n", "table of nodes"),
        ("Name;Typ;Etage\nDach;A;3\nFlur;B;1\n", "table of nodes"),
        ("sensor,kind\nroof,wind\nhall,heat\nyard,wind\n", "--source and --target"),
        ("node,degree\n1,2\n2,3\n3,2\n4,1\n", "table of nodes"),
        ("id,name,wing\n7,roof,north\n8,hall,north\n9,yard,north\n", "table of nodes"),
        (",name,wing\n0,roof,north\n1,hall,south\n2,yard,north\n", "table of nodes"),
        ("room,building\nroof,north\nhall,south\nyard,north\n", "table of nodes"),
        ("id,wing\n0,1\n1,2\n2,1\n3,1\n4,2\n5,2\n", "table of nodes"),
        ("name,id,floor\nroof,1,3\nhall,2,1\nyard,3,1\n", "table of nodes"),
        ("1,Roof\n2,Hall\n3,Yard\n", "table of nodes"),
        ("code,town,p,q\n29,Aven,48.1,4.3\n30,Belon,47.8,3.7\n", "--lat and --lon"),
        ("time,roof,hall\n2024-01-01,1,2\n2024-01-02,2,3\n", "measurements"),
        ("0,1,2\n1,2,3\n2,3,4\n3,4,1\n4,1,3\n", "--source 1 --target 2, or --source 2 --target 3"),
        ("4 3\n3 2\n2 1\n1 0\n", "--header no, or --header yes"),
        ("id,lat,lon\na,48°70'N,4°W\n", "not an angle"),
        (
            ",p,q,r,s,t\np,0,1,0,0,0\nq,1,0,1,0,0\nr,0,1,0,1,0\ns,0,0,1,0,1\n",
            "4 rows and 5 columns",
        ),
    ];
    for (file, part) in cases {
        assert_says(&refusal(file), part);
    }
}

#[test]
fn whatever_is_left_out_is_noted() {
    let notes = import("# links\nid,from,to,colour\n1,a,b,red\n2,b,c,red\nTotal,,,2\n").notes;
    let expected = [
        "Skipped 1 comment, from line 1: “# links”.",
        "Not used: “id”, “colour”.",
        "Left out 1 line of totals or remarks, from line 5: “Total   2”.",
    ];
    assert_eq!(notes[1..], expected);
    assert_says(&import("eins,zwei\np,q\nq,r\nr,s\n").notes[1], "--header yes");
}
