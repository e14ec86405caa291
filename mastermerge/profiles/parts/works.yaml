# How masters are grouped into works. These rules lie under every profile; docs/works.md describes them.
# Case, accents and punctuation do not count in the lists. Add a list under a label of your own, or replace one.
works:
  enabled: true
  field: 986

  # A title made only of these words, numbers and the creator's name names no particular work: two books called
  # "Selected poems" by one poet rarely hold the same poems. "History" and "Life" are left out, because an author's
  # "Life" is one work.
  generic_words:
    english: [
      works, writings, collected, collection, collections, complete, selected, selection, selections, best, essential,
      great, greatest, hits, illustrated, new, other, anthology, reader, poems, poetry, poetical, verse, plays, play,
      dramatic, tragedy, comedy, novel, novels, romance, prose, short, stories, story, tales, essays, letters, letter,
      correspondence, papers, diaries, speech, speeches, address, addresses, sermon, sermons, lectures, autobiography,
      biography, annual, biennial, final, report, reports, proceedings, transactions, minutes, bulletin, newsletter,
      journal, yearbook, catalog, catalogue, directory, statistics, hearing, hearings, laws, treaties, etc, map, maps,
      paintings, drawings, photographs, editorial, introduction, preface, foreword, index, contents, frontmatter,
      backmatter, review, reviews, book, obituary, untitled]
    german: [
      Werke, Werk, Schriften, gesammelte, sämtliche, ausgewählte, Auswahl, Gesamtausgabe, Werkausgabe, Sammlung, neue,
      Gedichte, Dramen, Stücke, Tragödie, Komödie, Schauspiel, Roman, Romane, Prosa, Erzählung, Erzählungen, Novelle,
      Novellen, Geschichten, Märchen, Aufsätze, Briefe, Briefwechsel, Tagebücher, Reden, Predigten, Jahresbericht,
      Geschäftsbericht, Tätigkeitsbericht, Rechenschaftsbericht, Schlussbericht, Bericht, Berichte, Mitteilungen,
      Jahrbuch, Katalog, Festschrift, Statuten, Zeichnungen, Einführung, Einleitung, Vorwort, Inhalt, Rezension,
      Rezensionen, Nachruf, ohne, Titel]
    french: [
      œuvres, écrits, complètes, complet, choisies, choisis, choix, extraits, poèmes, poésies, poétiques, théâtre,
      tragédie, comédie, romans, récit, récits, nouvelles, contes, lettres, correspondance, discours, rapport, annuel,
      activité, actes, annuaire, compte, comptes, rendu, rendus, avant-propos, sommaire, sans, titre]
    italian: [
      opere, scritti, tutte, tutti, scelte, scelti, poesie, teatro, romanzo, romanzi, racconti, novelle, saggi, lettere,
      relazione, annuale, atti, bollettino, annuario, catalogo, introduzione, prefazione, recensioni]
    spanish: [
      obras, obra, escritos, completas, completa, completos, escogidas, selectas, antología, poemas, poesía, poesías,
      poética, novela, novelas, cuentos, ensayos, cartas, informe, memoria, anual, actas, boletín, anuario,
      introducción, prólogo, reseñas]
    czech: [
      dílo, spisy, sebrané, vybrané, výbor, básně, hry, povídky, pohádky, dopisy, korespondence, výroční, zpráva,
      zprávy, zpravodaj, sborník, ročenka, úvod, předmluva, recenze]
    latin: [opera, omnia, carmina, epistolae]
    # A type of composition names a work only together with its number or key.
    music: [
      music, Musik, musique, songs, Lieder, mélodies, arias, Arien, pieces, Oper, sonata, sonatas, Sonate, Sonaten,
      sonates, symphony, symphonies, Sinfonie, Sinfonien, Symphonie, Symphonien, sinfonia, concerto, concertos,
      concerti, Konzert, Konzerte, quartet, quartets, Quartett, Quartette, Streichquartett, Streichquartette, quatuor,
      quatuors, quintet, quintets, Quintett, trio, trios, duets, suite, suites, preludes, études, fugues, variations,
      overture, overtures, ouverture, mass, masses, Messe, Messen, missa, cantatas, Kantaten, motets, Motetten,
      nocturnes, waltzes, piano, Klavier, Klavierwerke, Klaviersonaten, Klavierkonzert, violin, Violine, violon,
      Violinkonzert, organ, Orgelwerke, string, chamber, orchestra, Orchester, orchestre, vocal, instrumental, live]

  # A subtitle with one of these among its first words only names the kind of work, and comes and goes between
  # editions. Any other subtitle counts when the title proper is short: "Picasso : the early years".
  genre_words:
    english: [novel, romance, tale, story, play, tragedy, comedy, drama, poem, opera, memoir, autobiography, biography,
      introduction, textbook, text, libretto]
    german: [Roman, Erzählung, Novelle, Tragödie, Trauerspiel, Komödie, Lustspiel, Schauspiel, Oper, Singspiel,
      Biographie, Biografie, Einführung, Lehrbuch, Textbuch]
    french: [récit, tragédie, comédie, pièce, poème, essai, livret]
    italian: [romanzo, racconto, tragedia, commedia, dramma, melodramma]
    spanish: [novela, comedia, ensayo]
    czech: [povídka, hra, báseň]

  # In a subtitle, these show a book about a work, or a companion to it.
  about_words:
    english: [
      notes, study guide, reader's guide, teacher's guide, teacher's book, student guide, criticism, critical essays,
      critical study, casebook, commentary, companion, summary, sourcebook, workbook, solutions, instructor's manual]
    german: [
      Erläuterungen, Interpretation, Interpretationen, Lektüreschlüssel, Lektürehilfe, Lektürehilfen, Materialien,
      Lehrerband, Lehrerhandbuch, Arbeitsheft, Arbeitsbuch, Übungsbuch, Lösungen]
    french: [analyse de l'œuvre, profil d'une œuvre, fiche de lecture, étude critique, commentaire, corrigés]
    italian: [guida alla lettura, analisi del testo, riassunto, saggi critici, soluzioni]
    spanish: [guía de lectura, guía de estudio, estudio crítico, resumen, solucionario]
    czech: [rozbor, interpretace, pracovní sešit, příručka učitele]

  # "An authoritative text, backgrounds, criticism" and "with an introduction and notes" are editions of the work.
  text_words:
    english: [text, with, annotated, novel]
    german: [mit, Roman]
    french: [texte intégral, avec]
    italian: [testo integrale, con]
    spanish: [texto íntegro]
    czech: [s komentářem]

  # In a subtitle or a statement of responsibility, these show a retelling, which is a new work.
  adaptation_words:
    english: [retold, adapted, adaptation, simplified, dramatized, dramatised, screenplay, graphic novel]
    german: [nacherzählt, neu erzählt, dramatisiert]
    french: [adapté, adaptée]
    italian: [adattamento, riduzione di]
    spanish: [adaptación, adaptado, adaptada]
    czech: [převyprávěl, převyprávěla]

  # In a 500 or in 246 $i, before a colon.
  original_title_phrases:
    english: [Translation of, Original title, Originally published as, Originally published under title]
    german: [Originaltitel, Orig.-Titel, Einheitssachtitel, Einheitssacht., Übersetzung von, Übers. von]
    french: [Traduction de, Trad. de, Titre original, Titre orig.]
    italian: [Titolo originale, Tit. orig., Traduzione di, Trad. di]
    spanish: [Título original, Traducción de]
    czech: [Název originálu, Název orig.]

  # 509 is undefined in MARC 21. Swiss catalogues keep the original title there.
  original_title_tags: [509]
