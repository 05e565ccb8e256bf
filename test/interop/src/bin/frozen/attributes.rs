//! The twins of test/frozen/enums.ts and classes.ts.

use crate::row::Table;
use indexmap::IndexMap;
use oct::encode::Encode;
use serde::Serialize;

#[derive(Serialize, Encode)]
struct Circle {
    radius: i32,
}

/// Declares an enum under these attributes, and gives one value of each variant.
macro_rules! shapes {
    ($(#[$attribute:meta])*) => {{
        #[derive(Serialize)]
        $(#[$attribute])*
        enum Shape {
            Dot,
            Circle(Circle),
        }
        [Shape::Dot, Shape::Circle(Circle { radius: -300 })]
    }};
}

pub fn enums(table: &mut Table) {
    #[derive(Serialize, Encode)]
    enum Power {
        On,
        Off,
    }
    table.row("enumeration").all(&[Power::Off, Power::On]);
    table.row("enumeration: string enum").all(&[Power::Off, Power::On]);

    #[derive(Serialize, Encode)]
    enum Numbered {
        On = 5,
        Off = 9,
    }
    table.row("enumeration: numeric enum").all(&[Numbered::Off, Numbered::On]);
    table.row("discriminants").all(&[Numbered::Off, Numbered::On]);

    #[derive(Serialize, Encode)]
    #[repr(u8)]
    enum Narrow {
        On,
        Off,
    }
    table.row("repr").all(&[Narrow::Off, Narrow::On]);

    #[derive(Serialize, Encode)]
    enum Command {
        Stop,
        Level(u8),
        Span(u8, u16),
        Fade { to: u8 },
    }
    table.row("variant: each payload").all(&[
        Command::Stop,
        Command::Level(200),
        Command::Span(1, 300),
        Command::Fade { to: 9 },
    ]);
}

pub fn taggings(table: &mut Table) {
    for kind in ["variant", "union", "NsonVariant"] {
        table.row(kind).all(&shapes!(#[derive(Encode)]));
        table.row(&format!("{kind}: tag")).keyed(&shapes!(#[serde(tag = "type")]));
        table.row(&format!("{kind}: content")).keyed(&shapes!(#[serde(tag = "t", content = "c")]));
        table.row(&format!("{kind}: untagged")).keyed(&shapes!(#[serde(untagged)]));
    }
}

/// Declares a struct under these attributes, and gives its value.
macro_rules! value {
    ($(#[$attribute:meta])* { $($(#[$inner:meta])* $field:ident: $type:ty = $value:expr),* }) => {{
        #[derive(Serialize)]
        $(#[$attribute])*
        struct Fields {
            $($(#[$inner])* $field: $type),*
        }
        Fields { $($field: $value),* }
    }};
}

pub fn variant_attributes(table: &mut Table) {
    #[derive(Serialize, Encode)]
    enum Newer {
        Lit,
        Off,
        Dimmed,
    }
    table.row("aliases: old variant").all(&[Newer::Lit, Newer::Off]);
    table.row("other").all(&[Newer::Lit, Newer::Dimmed]);
    table.row("indexes").all(&[Newer::Lit, Newer::Dimmed]);

    macro_rules! flattened {
        ($name:literal $(, $attribute:meta)?) => {{
            #[derive(Serialize)]
            $(#[$attribute])?
            enum Shape {
                Circle(Circle),
            }
            let holder = value!({ id: u8 = 1, #[serde(flatten)] shape: Shape = Shape::Circle(Circle { radius: -300 }) });
            table.row($name).keyed(&holder);
        }};
    }
    flattened!("flatten: enum");
    flattened!("flatten: enum with tag", serde(tag = "type"));
    flattened!("flatten: untagged enum", serde(untagged));
}

pub fn classes(table: &mut Table) {
    let lamp = value!(#[derive(Encode)] { room: String = "hall".into(), level: u16 = 300 });
    for name in ["struct", "NsonField", "NsonField: inherited", "aliases", "default", "denyUnknownFields", "create"] {
        table.row(name).all(&lamp);
    }
    table.row("NsonField: nested by an arrow").all(&value!(#[derive(Encode)] { inner: Circle = Circle { radius: 1 } }));
    table.row("NsonClass").all(&value!(
        #[derive(Encode)]
        {}
    ));
    table.row("name").all(&value!(#[derive(Encode)] { #[serde(rename = "größe")] level: u16 = 300 }));
    table.row("aliases: old key").keyed(&value!({ room: &'static str = "hall", old: u16 = 300 }));
    table.row("default: missing key").keyed(&value!({ room: &'static str = "hall" }));
    table.row("transparent").all(&value!(#[derive(Encode)] #[serde(transparent)] { level: u16 = 300 }));

    let keyed = value!({
        #[serde(skip_serializing_if = "Option::is_none")] absent: Option<u16> = None,
        #[serde(skip_serializing_if = "Option::is_none")] present: Option<u16> = Some(300)
    });
    let positional = value!(#[derive(Encode)] { absent: Option<u16> = None, present: Option<u16> = Some(300) });
    table.row("optional").all(&positional).keyed(&keyed);
    table.row("skipIf").keyed(&keyed);

    table.row("flatten").keyed(&value!({
        room: &'static str = "hall",
        #[serde(flatten)] circle: Circle = Circle { radius: -300 },
        #[serde(flatten)] rest: IndexMap<&'static str, &'static str> = IndexMap::from([("extra", "x")])
    }));

    macro_rules! renamed {
        ($($name:literal $style:literal),*) => {$(
            table.row($name).all(&value!(#[derive(Encode)] #[serde(rename_all = $style)] { device_url: u8 = 1 }));
        )*};
    }
    renamed!(
        "renameAll" "snake_case", "renameAll: lowercase" "lowercase", "renameAll: UPPERCASE" "UPPERCASE",
        "renameAll: PascalCase" "PascalCase", "renameAll: camelCase" "camelCase",
        "renameAll: SCREAMING_SNAKE_CASE" "SCREAMING_SNAKE_CASE", "renameAll: kebab-case" "kebab-case",
        "renameAll: SCREAMING-KEBAB-CASE" "SCREAMING-KEBAB-CASE"
    );
}
