//! The items that Orograph's own macros make, worked out from the source of each macro and of its call.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Item, ItemMacro, Token, Type};

/// A field with its type, or a variant.
type Member = (Ident, Option<Type>);

/// The macros that declare a type, and the type's name where the call gives none.
const DECLARING: [(&str, &str); 4] =
    [("section", ""), ("choice", ""), ("views", ""), ("settings", "Settings")];

/// The items of a file, with those of the macros that it calls. `definitions` are all `macro_rules!`.
pub fn expanded(items: &[Item], definitions: &[ItemMacro]) -> Vec<Item> {
    let expand = |item: &Item| match item {
        Item::Macro(call) => expansion(call, definitions).unwrap_or_default(),
        other => vec![other.clone()],
    };
    items.iter().flat_map(expand).collect()
}

fn expansion(call: &ItemMacro, definitions: &[ItemMacro]) -> Option<Vec<Item>> {
    let (called, fixed_name) = DECLARING.into_iter().find(|(name, _)| call.mac.path.is_ident(name))?;
    let (name, list) = match Vec::from_iter(call.mac.tokens.clone()).as_slice() {
        [.., TokenTree::Ident(name), TokenTree::Group(list)] => (name.clone(), list.stream()),
        _ => (Ident::new(fixed_name, Span::call_site()), call.mac.tokens.clone()),
    };
    let definition =
        definitions.iter().find(|own| own.ident.as_ref().is_some_and(|own| own == called)).unwrap();
    let is_body = |token: &TokenTree| matches!(token, TokenTree::Group(_));
    let Some(TokenTree::Group(body)) = definition.mac.tokens.clone().into_iter().filter(is_body).last()
    else {
        panic!("{called}! has no body")
    };
    let fixed: syn::File = syn::parse2(without_repetitions(body.stream(), &name)).unwrap();
    let (mut items, members) = (expanded(&fixed.items, definitions), members(list));
    for item in &mut items {
        match item {
            Item::Enum(own) => own.variants.extend(
                members.iter().map(|(variant, _)| syn::parse2::<syn::Variant>(quote!(#variant)).unwrap()),
            ),
            Item::Struct(syn::ItemStruct { fields: syn::Fields::Named(own), .. }) => own.named.extend(
                members
                    .iter()
                    .map(|(key, kind)| syn::Field::parse_named.parse2(quote!(pub #key: #kind)).unwrap()),
            ),
            _ => {}
        }
    }
    Some(items)
}

/// The body of a macro as it would be for a type with no members.
fn without_repetitions(body: TokenStream, name: &Ident) -> TokenStream {
    let (mut tokens, mut kept) = (body.into_iter(), Vec::<TokenTree>::new());
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Punct(mark) if mark.as_char() == '$' => match tokens.next().unwrap() {
                TokenTree::Group(repeated) if repeated.delimiter() == Delimiter::Parenthesis => {
                    tokens.find(|token| ["*", "?"].contains(&&*token.to_string()));
                }
                TokenTree::Ident(own) if own == "name" => kept.push(name.clone().into()),
                other => kept.push(other),
            },
            TokenTree::Group(group) => {
                kept.push(Group::new(group.delimiter(), without_repetitions(group.stream(), name)).into())
            }
            other => kept.push(other),
        }
    }
    kept.into_iter().collect()
}

/// The members of a call. Each ends with `;`, or with `,` in a list that has no `;`, unless a text follows.
fn members(list: TokenStream) -> Vec<Member> {
    let end = if list.clone().into_iter().any(|token| token.to_string() == ";") { ";" } else { "," };
    let parse = |input: ParseStream| {
        let mut members = Vec::new();
        while !input.is_empty() {
            Attribute::parse_outer(input)?;
            let name = input.parse()?;
            members.push((name, input.parse::<Option<Token![:]>>()?.map(|_| input.parse()).transpose()?));
            while input.parse::<TokenTree>()?.to_string() != end || input.peek(syn::LitStr) {}
        }
        Ok(members)
    };
    parse.parse2(list).unwrap()
}
