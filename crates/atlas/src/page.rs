use orograph_stage::section;

section! {
    /// The web page that shares a map.
    PageSettings {
        /// The title of the page; empty takes the name of the file.
        #[title = "Page title"]
        title: String = String::new();
        /// What the page tells of a node beside its label: all, none, or a list of node columns, measures, id, label and weight.
        #[title = "Attributes in the page"]
        attributes: Vec<String> = vec!["all".into()];
        /// The most that the page may take, in millions of bytes. Edges, attributes and nodes that do not fit are left out.
        #[title = "Largest page in MB"]
        megabytes: f32 = 38.0, 1.0..=300.0;
    }
}
