<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="it" sourcelanguage="en">
<context>
<name>terrafit</name>
<message>
<source>Getting started</source>
<translation>Primi passi</translation>
</message>
<message>
<source>Sample data</source>
<translation>Dati di esempio</translation>
</message>
<message>
<source>example, demo, tutorial, simulated, test data</source>
<translation>esempio, demo, tutorial, simulato, dati di prova</translation>
</message>
<message>
<source>Makes simulated data to try a job on. Nothing in it was measured, and the log says what a result should find.</source>
<translation>Crea dati simulati per provare un compito. Nulla è stato misurato, e il log indica che cosa un risultato dovrebbe trovare.</translation>
</message>
<message>
<source>Terrain: run 'Terrain model (DEM) from points'. The second layer holds check points.</source>
<translation>Terreno: eseguire «Modello del terreno (DTM) da punti». Il secondo layer contiene punti di controllo.</translation>
</message>
<message>
<source>Reference frames: run 'Distortion between two frames' with the fields new_east and new_north, and EPSG:2056 as the new frame. The second layer holds parcels to transform.</source>
<translation>Quadri di riferimento: eseguire «Distorsione tra due quadri di riferimento» con i campi new_east e new_north, e EPSG:2056 come nuovo quadro. Il secondo layer contiene particelle da trasformare.</translation>
</message>
<message>
<source>Registration and change: run 'Register one survey on another' with the first layer as the fixed survey and the second as the moving one, then 'Change and volumes between two surveys'.</source>
<translation>Registrazione e variazione: eseguire «Registra un rilievo su un altro» con il primo layer come rilievo fisso e il secondo come rilievo mobile, poi «Variazione e volumi tra due rilievi».</translation>
</message>
<message>
<source>Deformation: run 'Deformation over several epochs' with the time field 'date'.</source>
<translation>Deformazione: eseguire «Deformazione su più epoche» con il campo del tempo 'date'.</translation>
</message>
<message>
<source>Station data: run 'Warped kriging of station data' with the fields day_01 to day_40.</source>
<translation>Dati di stazioni: eseguire «Kriging di dati di stazioni con deformazione dello spazio» con i campi da day_01 a day_40.</translation>
</message>
<message>
<source>Marked points: run 'Movement of marked points' with the fields 'id' and 'date'.</source>
<translation>Punti materializzati: eseguire «Movimento di punti materializzati» con i campi 'id' e 'date'.</translation>
</message>
<message>
<source>Terrain</source>
<translation>Terreno</translation>
</message>
<message>
<source>Reference frames</source>
<translation>Quadri di riferimento</translation>
</message>
<message>
<source>Registration and change</source>
<translation>Registrazione e variazione</translation>
</message>
<message>
<source>Deformation</source>
<translation>Deformazione</translation>
</message>
<message>
<source>Station data</source>
<translation>Dati di stazioni</translation>
</message>
<message>
<source>Marked points</source>
<translation>Punti materializzati</translation>
</message>
<message>
<source>Job</source>
<translation>Compito</translation>
</message>
<message>
<source>Random seed</source>
<translation>Seme casuale</translation>
</message>
<message>
<source>The same seed gives the same result.</source>
<translation>Lo stesso seme dà lo stesso risultato.</translation>
</message>
<message>
<source>Simulated data</source>
<translation>Dati simulati</translation>
</message>
<message>
<source>Second layer, if the job has one</source>
<translation>Secondo layer, se il compito ne ha uno</translation>
</message>
<message>
<source>Threads (0: one for each core)</source>
<translation>Thread (0: uno per core)</translation>
</message>
<message>
<source>The result is the same for any number.</source>
<translation>Il risultato è lo stesso con qualsiasi numero.</translation>
</message>
<message>
<source>Terrain model (DEM) from points</source>
<translation>Modello del terreno (DTM) da punti</translation>
</message>
<message>
<source>dem, dtm, kriging, interpolation, gaussian process, lidar, grid, surface</source>
<translation>dem, dtm, kriging, interpolazione, processo gaussiano, lidar, griglia, superficie</translation>
</message>
<message>
<source>Makes a raster of ground heights from survey points, and a second one that says how sure each height is. Choose a layer or files and press Run: all else comes from the data.</source>
<translation>Crea dai punti rilevati un raster delle quote del terreno e un secondo che indica quanto è sicura ogni quota. Scegliere un layer o dei file ed eseguire: tutto il resto deriva dai dati.</translation>
</message>
<message>
<source>Of LAS and LAZ files the ground points are taken. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Dei file LAS e LAZ si usano i punti del suolo. Di linee e poligoni si usano i vertici; le linee non fungono da linee di rottura.</translation>
</message>
<message>
<source>The variance is that of the ground itself, without the noise of a measurement. The true height lies within twice its square root of the DEM 19 times in 20.</source>
<translation>La varianza è quella del terreno stesso, senza il rumore di una misura. 19 volte su 20 la quota vera si scosta dal DTM al massimo del doppio della sua radice quadrata.</translation>
</message>
<message>
<source>Flagged points are those that their neighbours contradict: blunders, or real walls and ditches. Their field 'residual' is measured minus predicted, and 'w' is that in standard deviations.</source>
<translation>I punti segnalati sono quelli contraddetti dai vicini: errori grossolani, oppure veri muri e fossi. Il campo 'residual' è misurato meno stimato, e 'w' lo esprime in deviazioni standard.</translation>
</message>
<message>
<source>The report says how accurate the DEM is and whether its uncertainty can be trusted. Check points, measured independently, give it an accuracy table to sign. A saved model file gives other cell sizes and extents without fitting again.</source>
<translation>Il rapporto indica quanto è accurato il DTM e se la sua incertezza è attendibile. Con punti di controllo misurati in modo indipendente contiene una tabella di accuratezza da firmare. Un file di modello salvato dà altre dimensioni di cella ed estensioni senza un nuovo adattamento.</translation>
</message>
<message>
<source>layer</source>
<translation>layer</translation>
</message>
<message>
<source>Points, or the vertices of lines and polygons. Lines do not act as breaklines.</source>
<translation>Punti, o i vertici di linee e poligoni. Le linee non fungono da linee di rottura.</translation>
</message>
<message>
<source>or files (LAS, LAZ, XYZ, CSV, PLY, GeoTIFF)</source>
<translation>o file (LAS, LAZ, XYZ, CSV, PLY, GeoTIFF)</translation>
</message>
<message>
<source>Several files are read as one survey.</source>
<translation>Più file sono letti come un unico rilievo.</translation>
</message>
<message>
<source>or a point-cloud layer</source>
<translation>o un layer di nuvola di punti</translation>
</message>
<message>
<source>height field (empty: the geometry's Z)</source>
<translation>campo della quota (vuoto: la Z della geometria)</translation>
</message>
<message>
<source>standard deviation field</source>
<translation>campo della deviazione standard</translation>
</message>
<message>
<source>Of each height, in its units. Without it, the noise is estimated from the data.</source>
<translation>Di ogni quota, nella sua unità. Senza questo campo il rumore è stimato dai dati.</translation>
</message>
<message>
<source>Points</source>
<translation>Punti</translation>
</message>
<message>
<source>LAS classes, such as 2,9</source>
<translation>Classi LAS, ad esempio 2,9</translation>
</message>
<message>
<source>By default the ground (2) if the files have any, or else all.</source>
<translation>Di norma il suolo (2) se i file ne contengono, altrimenti tutte.</translation>
</message>
<message>
<source>CRS of data that names none</source>
<translation>SR dei dati che non ne indicano alcuno</translation>
</message>
<message>
<source>Columns of text files: east, north, height</source>
<translation>Colonne dei file di testo: est, nord, quota</translation>
</message>
<message>
<source>Names or numbers from 1, such as 2,3,4. A fourth is the standard deviation. By default they are recognised, and the log says which were taken.</source>
<translation>Nomi o numeri a partire da 1, ad esempio 2,3,4. Una quarta è la deviazione standard. Di norma sono riconosciute, e il log indica quali sono state usate.</translation>
</message>
<message>
<source>Or a terrain model file</source>
<translation>Oppure un file di modello del terreno</translation>
</message>
<message>
<source>terrafit models (*.terrafit)</source>
<translation>Modelli terrafit (*.terrafit)</translation>
</message>
<message>
<source>Saved by an earlier run. It spares fitting again.</source>
<translation>Salvato in un'esecuzione precedente. Evita un nuovo adattamento.</translation>
</message>
<message>
<source>Cell size, in CRS units (not set: from the point spacing)</source>
<translation>Dimensione della cella, in unità del SR (non impostata: dalla distanza tra i punti)</translation>
</message>
<message>
<source>The grid's edges lie on whole multiples of it. Values stand at cell centres.</source>
<translation>I bordi della griglia cadono su suoi multipli interi. I valori si riferiscono ai centri delle celle.</translation>
</message>
<message>
<source>Extent</source>
<translation>Estensione</translation>
</message>
<message>
<source>By default, that of the data.</source>
<translation>Di norma quella dei dati.</translation>
</message>
<message>
<source>Only inside these polygons</source>
<translation>Solo all'interno di questi poligoni</translation>
</message>
<message>
<source>Greatest distance from a point, in CRS units</source>
<translation>Distanza massima da un punto, in unità del SR</translation>
</message>
<message>
<source>Cells farther from any point stay empty. By default the data's outline and its ordinary voids are filled.</source>
<translation>Le celle più lontane da ogni punto restano vuote. Di norma si riempiono il contorno dei dati e le loro lacune ordinarie.</translation>
</message>
<message>
<source>Automatic</source>
<translation>Automatico</translation>
</message>
<message>
<source>Matérn</source>
<translation>Matérn</translation>
</message>
<message>
<source>Neural network</source>
<translation>Rete neurale</translation>
</message>
<message>
<source>Squared exponential</source>
<translation>Esponenziale quadratico</translation>
</message>
<message>
<source>Kernel</source>
<translation>Kernel</translation>
</message>
<message>
<source>How heights are alike with distance. Automatic takes the one that best predicts left-out points.</source>
<translation>Come le quote si somigliano al variare della distanza. Automatico sceglie quello che stima meglio i punti esclusi.</translation>
</message>
<message>
<source>Flag them</source>
<translation>Segnalarli</translation>
</message>
<message>
<source>Flag and down-weight them</source>
<translation>Segnalarli e ridurne il peso</translation>
</message>
<message>
<source>Points that their neighbours contradict</source>
<translation>Punti contraddetti dai vicini</translation>
</message>
<message>
<source>Down-weight them if they are errors, but not if they are walls or ditches.</source>
<translation>Ridurne il peso se sono errori, ma non se sono muri o fossi.</translation>
</message>
<message>
<source>Constant</source>
<translation>Costante</translation>
</message>
<message>
<source>Plane</source>
<translation>Piano</translation>
</message>
<message>
<source>Trend</source>
<translation>Trend</translation>
</message>
<message>
<source>Let the kernel and the variance follow the ground</source>
<translation>Adattare il kernel e la varianza al terreno</translation>
</message>
<message>
<source>Keeps the uncertainty true on rough and on smooth ground alike.</source>
<translation>Mantiene corretta l'incertezza sia su terreno scabro sia su terreno liscio.</translation>
</message>
<message>
<source>Newton</source>
<translation>Newton</translation>
</message>
<message>
<source>Annealing, then BFGS</source>
<translation>Ricottura simulata, poi BFGS</translation>
</message>
<message>
<source>Annealing</source>
<translation>Ricottura simulata</translation>
</message>
<message>
<source>BFGS</source>
<translation>BFGS</translation>
</message>
<message>
<source>Search for the kernel's parameters</source>
<translation>Ricerca dei parametri del kernel</translation>
</message>
<message>
<source>Evenly spread</source>
<translation>Distribuiti uniformemente</translation>
</message>
<message>
<source>Random</source>
<translation>Casuali</translation>
</message>
<message>
<source>Denser on rough ground</source>
<translation>Più fitti su terreno scabro</translation>
</message>
<message>
<source>Training points: where</source>
<translation>Punti di addestramento: posizione</translation>
</message>
<message>
<source>Training points: how many</source>
<translation>Punti di addestramento: numero</translation>
</message>
<message>
<source>The kernel is fitted on so many, by default thousands. The surface uses all.</source>
<translation>Il kernel è adattato su questo numero di punti, di norma migliaia. La superficie li usa tutti.</translation>
</message>
<message>
<source>Kernel by hand: Matérn smoothness</source>
<translation>Kernel manuale: regolarità di Matérn</translation>
</message>
<message>
<source>0.5 is rough and 2.5 smooth.</source>
<translation>0.5 è scabro e 2.5 liscio.</translation>
</message>
<message>
<source>Kernel by hand: standard deviation of the relief</source>
<translation>Kernel manuale: deviazione standard dell'orografia</translation>
</message>
<message>
<source>Leave it unset to have it fitted.</source>
<translation>Non impostare il valore perché venga stimato.</translation>
</message>
<message>
<source>Kernel by hand: length along the azimuth, in CRS units</source>
<translation>Kernel manuale: lunghezza lungo l'azimut, in unità del SR</translation>
</message>
<message>
<source>Kernel by hand: length across the azimuth, in CRS units</source>
<translation>Kernel manuale: lunghezza trasversale all'azimut, in unità del SR</translation>
</message>
<message>
<source>Kernel by hand: azimuth, in degrees from north</source>
<translation>Kernel manuale: azimut, in gradi da nord</translation>
</message>
<message>
<source>Kernel by hand: bias of the neural network</source>
<translation>Kernel manuale: bias della rete neurale</translation>
</message>
<message>
<source>Kernel by hand: standard deviation of the noise</source>
<translation>Kernel manuale: deviazione standard del rumore</translation>
</message>
<message>
<source>Window: neighbours for each place (not set: tiles)</source>
<translation>Finestra: vicini per ogni posizione (non impostato: tasselli)</translation>
</message>
<message>
<source>Predicts each place from its own nearest points. Far slower than tiles, and leaves small steps.</source>
<translation>Stima ogni posizione dai suoi punti più vicini. Molto più lento dei tasselli, e lascia piccoli gradini.</translation>
</message>
<message>
<source>Window: take every n-th neighbour</source>
<translation>Finestra: prendere un vicino ogni n</translation>
</message>
<message>
<source>Independent check points</source>
<translation>Punti di controllo indipendenti</translation>
</message>
<message>
<source>Check points: height field</source>
<translation>Punti di controllo: campo della quota</translation>
</message>
<message>
<source>By default the field named as the points' height field, or else their Z.</source>
<translation>Di norma il campo con lo stesso nome del campo della quota dei punti, altrimenti la loro Z.</translation>
</message>
<message>
<source>Check points: standard deviation field</source>
<translation>Punti di controllo: campo della deviazione standard</translation>
</message>
<message>
<source>By default they are taken to be as noisy as the survey.</source>
<translation>Di norma si assume che abbiano lo stesso rumore del rilievo.</translation>
</message>
<message>
<source>Check points: name field</source>
<translation>Punti di controllo: campo del nome</translation>
</message>
<message>
<source>Names them in the report. By default they are numbered by row.</source>
<translation>Dà loro il nome nel rapporto. Di norma sono numerati per riga.</translation>
</message>
<message>
<source>DEM</source>
<translation>DTM</translation>
</message>
<message>
<source>Variance</source>
<translation>Varianza</translation>
</message>
<message>
<source>Flagged points</source>
<translation>Punti segnalati</translation>
</message>
<message>
<source>Model file</source>
<translation>File di modello</translation>
</message>
<message>
<source>Report</source>
<translation>Rapporto</translation>
</message>
<message>
<source>HTML files (*.html)</source>
<translation>File HTML (*.html)</translation>
</message>
<message>
<source>RMSE (leave-one-out)</source>
<translation>RMSE (leave-one-out)</translation>
</message>
<message>
<source>Share within the 95 % intervals (leave-one-out)</source>
<translation>Frazione entro gli intervalli al 95 % (leave-one-out)</translation>
</message>
<message>
<source>Standard deviation of the noise</source>
<translation>Deviazione standard del rumore</translation>
</message>
<message>
<source>Number of flagged points</source>
<translation>Numero di punti segnalati</translation>
</message>
<message>
<source>RMSE at the check points</source>
<translation>RMSE nei punti di controllo</translation>
</message>
<message>
<source>Compare interpolation methods (cross-validation)</source>
<translation>Confronta metodi di interpolazione (validazione incrociata)</translation>
</message>
<message>
<source>cross-validation, accuracy, compare, tin, idw, spline, rmse</source>
<translation>validazione incrociata, accuratezza, confronto, tin, idw, spline, rmse</translation>
</message>
<message>
<source>Shows how well each method does on your own points. A part of them is left out and predicted from the rest, until each has had its turn. Every kernel is scored beside a TIN, inverse distance, a spline and other simple methods.</source>
<translation>Mostra come si comporta ogni metodo sui vostri punti. Una parte viene esclusa e stimata dagli altri, finché ognuna ha avuto il suo turno. Ogni kernel è valutato accanto a un TIN, all'inverso della distanza, a una spline e ad altri metodi semplici.</translation>
</message>
<message>
<source>Leaving out evenly spread points measures the accuracy between points. Leaving out patches measures how well voids are filled, such as those under buildings.</source>
<translation>Escludere punti distribuiti uniformemente misura l'accuratezza tra i punti. Escludere aree misura quanto bene si colmano le lacune, ad esempio sotto gli edifici.</translation>
</message>
<message>
<source>The scores have a row a method: 'rmse' with its spread over the folds ('rmse_sd'), the mean absolute error ('mae'), 'crps', which also rewards a true uncertainty, and the 'coverage' of the 95 % intervals, which should be near 0.95. For the others, lower is better.</source>
<translation>I punteggi hanno una riga per metodo: 'rmse' con la sua dispersione tra le partizioni ('rmse_sd'), l'errore assoluto medio ('mae'), 'crps', che premia anche un'incertezza corretta, e la copertura ('coverage') degli intervalli al 95 %, che dovrebbe essere vicina a 0.95. Per gli altri, più basso è meglio.</translation>
</message>
<message>
<source>The points get the 'residual' (measured minus predicted) of the chosen kernel, and 'w', which is that in standard deviations. A large survey is judged on evenly spread parts. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>I punti ricevono 'residual' (misurato meno stimato) del kernel scelto, e 'w', che lo esprime in deviazioni standard. Un grande rilievo è giudicato su parti distribuite uniformemente. Di linee e poligoni si usano i vertici; le linee non fungono da linee di rottura.</translation>
</message>
<message>
<source>Evenly spread points</source>
<translation>Punti distribuiti uniformemente</translation>
</message>
<message>
<source>Patches</source>
<translation>Aree</translation>
</message>
<message>
<source>Leave out</source>
<translation>Escludere</translation>
</message>
<message>
<source>Number of folds</source>
<translation>Numero di partizioni</translation>
</message>
<message>
<source>Side of a patch, in CRS units (not set: from the point spacing)</source>
<translation>Lato di un'area, in unità del SR (non impostato: dalla distanza tra i punti)</translation>
</message>
<message>
<source>Residuals</source>
<translation>Residui</translation>
</message>
<message>
<source>Scores</source>
<translation>Punteggi</translation>
</message>
<message>
<source>RMSE of the chosen kernel</source>
<translation>RMSE del kernel scelto</translation>
</message>
<message>
<source>Share within its 95 % intervals</source>
<translation>Frazione entro i suoi intervalli al 95 %</translation>
</message>
<message>
<source>Heights at points</source>
<translation>Quote in punti</translation>
</message>
<message>
<source>predict, kriging, interpolation, sample, drape, height</source>
<translation>stima, kriging, interpolazione, campionare, drappeggiare, quota</translation>
</message>
<message>
<source>Gives each of your points the ground's height there and how sure it is, straight from the survey points or from a saved terrain model, with no raster between.</source>
<translation>Dà a ciascuno dei vostri punti la quota del terreno in quel luogo e quanto è sicura, direttamente dai punti rilevati o da un modello del terreno salvato, senza passare da un raster.</translation>
</message>
<message>
<source>'z_pred' is the height. 'z_var' is its variance: the ground lies within twice its square root 19 times in 20. 'z_var_obs' adds the noise of a measurement: use it to judge whether a new measurement there agrees with the survey.</source>
<translation>'z_pred' è la quota. 'z_var' è la sua varianza: 19 volte su 20 il terreno sta entro il doppio della sua radice quadrata. 'z_var_obs' aggiunge il rumore di una misura: serve a giudicare se una nuova misura in quel luogo concorda con il rilievo.</translation>
</message>
<message>
<source>Of survey lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Di linee e poligoni si usano i vertici; le linee non fungono da linee di rottura.</translation>
</message>
<message>
<source>Points that need a height</source>
<translation>Punti a cui serve una quota</translation>
</message>
<message>
<source>Predicted heights</source>
<translation>Quote stimate</translation>
</message>
<message>
<source>Possible terrains (conditional simulation)</source>
<translation>Terreni possibili (simulazione condizionata)</translation>
</message>
<message>
<source>simulation, realisation, monte carlo, uncertainty, dem</source>
<translation>simulazione, realizzazione, monte carlo, incertezza, dem, dtm</translation>
</message>
<message>
<source>Draws terrains that all fit the survey, a band each. A DEM is smoother than the real ground between its points; these are as rough as the ground, and over many of them the mean and the variance are those of the DEM.</source>
<translation>Genera terreni tutti compatibili con il rilievo, uno per banda. Tra i suoi punti un DTM è più liscio del terreno reale; questi sono scabri quanto il terreno, e su molti di essi la media e la varianza sono quelle del DTM.</translation>
</message>
<message>
<source>Run a flood, visibility or slope analysis on each band, and the spread of the answers shows how far the survey settles the question.</source>
<translation>Eseguire un'analisi di inondazione, visibilità o pendenza su ogni banda: la dispersione delle risposte mostra fino a che punto il rilievo risolve la questione.</translation>
</message>
<message>
<source>The same seed gives the same terrains, at any extent and cell size. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Lo stesso seme dà gli stessi terreni, con qualsiasi estensione e dimensione di cella. Di linee e poligoni si usano i vertici; le linee non fungono da linee di rottura.</translation>
</message>
<message>
<source>Number of terrains</source>
<translation>Numero di terreni</translation>
</message>
<message>
<source>Possible terrains</source>
<translation>Terreni possibili</translation>
</message>
<message>
<source>Add a survey to a terrain model</source>
<translation>Aggiungi un rilievo a un modello del terreno</translation>
</message>
<message>
<source>update, merge, fuse, model, survey</source>
<translation>aggiornare, unire, fondere, modello, rilievo</translation>
</message>
<message>
<source>Adds the points of a later survey of the same, unchanged ground to a saved terrain model. Each survey counts by its own noise, which is found from its points unless a field gives it.</source>
<translation>Aggiunge a un modello del terreno salvato i punti di un rilievo successivo dello stesso terreno, invariato. Ogni rilievo conta secondo il proprio rumore, ricavato dai suoi punti se non è dato da un campo.</translation>
</message>
<message>
<source>The kernel stays as it was, unless you ask to fit it again. Do so if the new points cover other ground, or are much denser.</source>
<translation>Il kernel resta invariato, a meno che non si chieda di riadattarlo. Conviene farlo se i nuovi punti coprono altro terreno o sono molto più fitti.</translation>
</message>
<message>
<source>Make a DEM of the new model file with 'Terrain model (DEM) from points'. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Creare un DTM dal nuovo file di modello con «Modello del terreno (DTM) da punti». Di linee e poligoni si usano i vertici; le linee non fungono da linee di rottura.</translation>
</message>
<message>
<source>Terrain model file</source>
<translation>File di modello del terreno</translation>
</message>
<message>
<source>Later survey</source>
<translation>Rilievo successivo</translation>
</message>
<message>
<source>Fit the kernel again, on all points</source>
<translation>Riadattare il kernel su tutti i punti</translation>
</message>
<message>
<source>Updated model file</source>
<translation>File di modello aggiornato</translation>
</message>
<message>
<source>Distortion between two frames</source>
<translation>Distorsione tra due quadri di riferimento</translation>
</message>
<message>
<source>helmert, collocation, control points, rubber sheeting, cadastre, datum, lv03, lv95</source>
<translation>helmert, collocazione, punti di appoggio, catasto, datum, mn03, mn95, lv03, lv95</translation>
</message>
<message>
<source>Finds where an old reference frame is distorted, from control points known in the old and in the new frame. Choose the points in the old frame, say where their new coordinates are (two fields, or a second layer with the same ids), and press Run.</source>
<translation>Trova dove un vecchio quadro di riferimento è distorto, da punti di appoggio noti nel vecchio e nel nuovo quadro. Scegliere i punti nel vecchio quadro, indicare dove sono le nuove coordinate (due campi, o un secondo layer con gli stessi ID) ed eseguire.</translation>
</message>
<message>
<source>What a Helmert transformation leaves at each point (res) is split into the distortion that neighbours share (signal) and the point's own error (noise). 'loo' is the point's error when it is predicted from the others, and 'w' that in standard deviations. Above 3.7 it is an outlier.</source>
<translation>Il residuo di una trasformazione di Helmert in ogni punto (res) è diviso nella distorsione comune ai vicini (signal) e nell'errore proprio del punto (noise). 'loo' è l'errore del punto quando è stimato dagli altri, e 'w' lo esprime in deviazioni standard. Oltre 3.7 il punto è anomalo.</translation>
</message>
<message>
<source>The derivative map, in mm/km, is high where the old network is under tension. To drape a map over it, choose it as the terrain of a 3D map view; the report suggests a vertical scale. The accuracy map is the standard deviation of one transformed coordinate.</source>
<translation>La mappa della derivata, in mm/km, è alta dove la vecchia rete presenta tensioni. Per drappeggiarvi una mappa, sceglierla come terreno di una vista 3D; il rapporto suggerisce una scala verticale. La mappa dell'accuratezza è la deviazione standard di una coordinata trasformata.</translation>
</message>
<message>
<source>Save the model file to find floes, lay out triangles and transform layers with it.</source>
<translation>Salvare il file di modello per trovare zolle, costruire triangoli e trasformare layer.</translation>
</message>
<message>
<source>Control points in the old frame</source>
<translation>Punti di appoggio nel vecchio quadro</translation>
</message>
<message>
<source>Field with east in the new frame</source>
<translation>Campo con l'est nel nuovo quadro</translation>
</message>
<message>
<source>Field with north in the new frame</source>
<translation>Campo con il nord nel nuovo quadro</translation>
</message>
<message>
<source>Or the same points in the new frame</source>
<translation>Oppure gli stessi punti nel nuovo quadro</translation>
</message>
<message>
<source>Field with the points' ids</source>
<translation>Campo con gli ID dei punti</translation>
</message>
<message>
<source>CRS of the new frame</source>
<translation>SR del nuovo quadro</translation>
</message>
<message>
<source>Ids to exclude, separated by commas</source>
<translation>ID da escludere, separati da virgole</translation>
</message>
<message>
<source>Independent check points, old frame</source>
<translation>Punti di controllo indipendenti, vecchio quadro</translation>
</message>
<message>
<source>Fit only inside these polygons</source>
<translation>Adattare solo all'interno di questi poligoni</translation>
</message>
<message>
<source>Pass exactly through the control points</source>
<translation>Passare esattamente per i punti di appoggio</translation>
</message>
<message>
<source>Similarity (Helmert)</source>
<translation>Similitudine (Helmert)</translation>
</message>
<message>
<source>Affine</source>
<translation>Affine</translation>
</message>
<message>
<source>Rigid</source>
<translation>Rigido</translation>
</message>
<message>
<source>Translation</source>
<translation>Traslazione</translation>
</message>
<message>
<source>None</source>
<translation>Senza</translation>
</message>
<message>
<source>Either way they have no say in the basis function or in alpha.</source>
<translation>In entrambi i casi non influiscono né sulla funzione di base né su alfa.</translation>
</message>
<message>
<source>Linear B-spline</source>
<translation>B-spline lineare</translation>
</message>
<message>
<source>Quadratic B-spline</source>
<translation>B-spline quadratica</translation>
</message>
<message>
<source>Cubic B-spline</source>
<translation>B-spline cubica</translation>
</message>
<message>
<source>Gaussian</source>
<translation>Gaussiana</translation>
</message>
<message>
<source>Multiquadric</source>
<translation>Multiquadrica</translation>
</message>
<message>
<source>Basis function of the signal</source>
<translation>Funzione di base del segnale</translation>
</message>
<message>
<source>Automatic takes a Matérn function of one or two scales, which predicts best.</source>
<translation>Automatico usa una funzione di Matérn a una o due scale, che stima meglio.</translation>
</message>
<message>
<source>Width of the basis function, in CRS units (metres for degrees)</source>
<translation>Larghezza della funzione di base, in unità del SR (metri per i gradi)</translation>
</message>
<message>
<source>The distance at which a B-spline reaches zero, a Gaussian's standard deviation, or a Matérn's length. Leave it unset to have it fitted.</source>
<translation>La distanza a cui una B-spline si annulla, la deviazione standard di una gaussiana o la lunghezza di una funzione di Matérn. Non impostare il valore perché venga stimato.</translation>
</message>
<message>
<source>GCV</source>
<translation>GCV</translation>
</message>
<message>
<source>Cross-validation</source>
<translation>Validazione incrociata</translation>
</message>
<message>
<source>L-curve curvature</source>
<translation>Curvatura della curva a L</translation>
</message>
<message>
<source>L-curve distance</source>
<translation>Distanza della curva a L</translation>
</message>
<message>
<source>Morozov</source>
<translation>Morozov</translation>
</message>
<message>
<source>Manual</source>
<translation>Manuale</translation>
</message>
<message>
<source>How to choose alpha, the ratio of noise to signal</source>
<translation>Scelta di alfa, il rapporto tra rumore e segnale</translation>
</message>
<message>
<source>Automatic is restricted maximum likelihood. Morozov needs the noise's size.</source>
<translation>Automatico è la massima verosimiglianza ristretta. Morozov richiede l'entità del rumore.</translation>
</message>
<message>
<source>Alpha, if chosen manually</source>
<translation>Alfa, se scelto manualmente</translation>
</message>
<message>
<source>The noise's variance over the signal's. Larger is smoother.</source>
<translation>La varianza del rumore divisa per quella del segnale. Più grande è più liscio.</translation>
</message>
<message>
<source>Field with each point's standard deviation</source>
<translation>Campo con la deviazione standard di ogni punto</translation>
</message>
<message>
<source>Of one coordinate difference. By default it is estimated.</source>
<translation>Di una differenza di coordinata. Di norma è stimata.</translation>
</message>
<message>
<source>Or one for all points</source>
<translation>Oppure una per tutti i punti</translation>
</message>
<message>
<source>Id field of the new frame's layer</source>
<translation>Campo ID del layer nel nuovo quadro</translation>
</message>
<message>
<source>By default the field of the same name as in the control points.</source>
<translation>Di norma il campo con lo stesso nome che nei punti di appoggio.</translation>
</message>
<message>
<source>Check points: field with new east</source>
<translation>Punti di controllo: campo con il nuovo est</translation>
</message>
<message>
<source>Check points: field with new north</source>
<translation>Punti di controllo: campo con il nuovo nord</translation>
</message>
<message>
<source>Square the derivative, to bring out its ridges</source>
<translation>Elevare al quadrato la derivata, per evidenziarne le creste</translation>
</message>
<message>
<source>Residual, signal and noise</source>
<translation>Residuo, segnale e rumore</translation>
</message>
<message>
<source>Signal on a grid</source>
<translation>Segnale su una griglia</translation>
</message>
<message>
<source>Derivative of the signal</source>
<translation>Derivata del segnale</translation>
</message>
<message>
<source>Accuracy</source>
<translation>Accuratezza</translation>
</message>
<message>
<source>Check points' errors</source>
<translation>Errori dei punti di controllo</translation>
</message>
<message>
<source>RMSE (leave-one-out, 2D)</source>
<translation>RMSE (leave-one-out, 2D)</translation>
</message>
<message>
<source>Standard deviation of the noise, in one coordinate</source>
<translation>Deviazione standard del rumore, in una coordinata</translation>
</message>
<message>
<source>Share within the 95 % circles (leave-one-out)</source>
<translation>Frazione entro i cerchi al 95 % (leave-one-out)</translation>
</message>
<message>
<source>Number of outliers</source>
<translation>Numero di punti anomali</translation>
</message>
<message>
<source>RMSE at the check points (2D)</source>
<translation>RMSE nei punti di controllo (2D)</translation>
</message>
<message>
<source>Floes: regions of like distortion</source>
<translation>Zolle: regioni di uguale distorsione</translation>
</message>
<message>
<source>schollen, regions, blocks, distortion, segmentation, cadastre, landslide</source>
<translation>schollen, regioni, zolle, distorsione, segmentazione, catasto, frana</translation>
</message>
<message>
<source>Divides a distortion model's area into floes: regions that are shifted as one. Their borders follow the ridges of the derivative map, where the old network is under tension. The model file comes from 'Distortion between two frames' or from 'Movement of marked points'.</source>
<translation>Divide l'area di un modello di distorsione in zolle: regioni spostate in blocco. I loro confini seguono le creste della mappa della derivata, dove la vecchia rete presenta tensioni. Il file di modello proviene da «Distorsione tra due quadri di riferimento» o da «Movimento di punti materializzati».</translation>
</message>
<message>
<source>Each polygon has the mean of the signal's smooth part (shift_x, shift_y, and their length shift), how far the signal departs from that (spread), its area, and its number of control points. The shifts are those left after the trend.</source>
<translation>Ogni poligono ha la media della parte liscia del segnale (shift_x, shift_y e la loro lunghezza shift), lo scarto del segnale da essa (spread), la sua area e il numero di punti di appoggio. Gli spostamenti sono quelli che restano dopo il trend.</translation>
</message>
<message>
<source>A larger threshold gives fewer floes. The log states the one that was used.</source>
<translation>Una soglia maggiore dà meno zolle. Il log indica quella usata.</translation>
</message>
<message>
<source>Distortion model file</source>
<translation>File del modello di distorsione</translation>
</message>
<message>
<source>Least difference in shift between floes (not set: from the model)</source>
<translation>Differenza minima di spostamento tra zolle (non impostata: dal modello)</translation>
</message>
<message>
<source>A length in the units of the new frame, or in metres if that is in degrees. By default a little more than the model's own error.</source>
<translation>Una lunghezza nelle unità del nuovo quadro, o in metri se questo è in gradi. Di norma poco più dell'errore proprio del modello.</translation>
</message>
<message>
<source>Floes</source>
<translation>Zolle</translation>
</message>
<message>
<source>Number of floes</source>
<translation>Numero di zolle</translation>
</message>
<message>
<source>Lay out triangles</source>
<translation>Costruisci triangoli</translation>
</message>
<message>
<source>mesh, triangulation, tinshift, fineltra, strain, ellipse, cadastre</source>
<translation>maglia, triangolazione, tinshift, fineltra, deformazione, ellisse, catasto</translation>
</message>
<message>
<source>Turns a distortion model into a mesh of few, well-shaped triangles, with an affine transformation in each. The mesh stays within the tolerance of the model everywhere, not only at its vertices.</source>
<translation>Converte un modello di distorsione in una maglia di pochi triangoli ben formati, con una trasformazione affine in ciascuno. La maglia resta ovunque entro la tolleranza dal modello, non solo nei vertici.</translation>
</message>
<message>
<source>With control points as the only vertices that may be impossible. The triangles that miss the tolerance are then red on the map, and listed in the log.</source>
<translation>Con i soli punti di appoggio come vertici ciò può essere impossibile. I triangoli fuori tolleranza sono allora rossi sulla mappa ed elencati nel log.</translation>
</message>
<message>
<source>Each triangle has its largest error, its scale and strain in ppm (mm/km), and its clockwise rotation in arc seconds. Its ellipse shows, exaggerated, what becomes of a circle. Use the model file to transform data, or export it for other programs.</source>
<translation>Ogni triangolo ha il suo errore massimo, la scala e la deformazione in ppm (mm/km) e la rotazione oraria in secondi d'arco. La sua ellisse mostra, esagerato, ciò che diventa un cerchio. Usare il file di modello per trasformare dati, o esportarlo per altri programmi.</translation>
</message>
<message>
<source>Tolerance (empty: from the model's accuracy)</source>
<translation>Tolleranza (vuota: dall'accuratezza del modello)</translation>
</message>
<message>
<source>The largest distance from the model, in the new frame's unit, or in metres if that is degrees. By default up to a quarter of the model's own error.</source>
<translation>La distanza massima dal modello, nell'unità del nuovo quadro, o in metri se questo è in gradi. Di norma fino a un quarto dell'errore proprio del modello.</translation>
</message>
<message>
<source>the whole signal</source>
<translation>l'intero segnale</translation>
</message>
<message>
<source>its smooth part</source>
<translation>la sua parte liscia</translation>
</message>
<message>
<source>Follow</source>
<translation>Seguire</translation>
</message>
<message>
<source>The whole signal is more accurate. Its smooth part needs fewer triangles.</source>
<translation>L'intero segnale è più accurato. La sua parte liscia richiede meno triangoli.</translation>
</message>
<message>
<source>Distortion model</source>
<translation>Modello di distorsione</translation>
</message>
<message>
<source>anywhere</source>
<translation>ovunque</translation>
</message>
<message>
<source>control points only</source>
<translation>solo punti di appoggio</translation>
</message>
<message>
<source>Vertices</source>
<translation>Vertici</translation>
</message>
<message>
<source>Triangles</source>
<translation>Triangoli</translation>
</message>
<message>
<source>Deformation ellipses</source>
<translation>Ellissi di deformazione</translation>
</message>
<message>
<source>Mesh as a model file</source>
<translation>Maglia come file di modello</translation>
</message>
<message>
<source>Number of triangles</source>
<translation>Numero di triangoli</translation>
</message>
<message>
<source>Number of vertices</source>
<translation>Numero di vertici</translation>
</message>
<message>
<source>Largest distance from the model</source>
<translation>Distanza massima dal modello</translation>
</message>
<message>
<source>Number of triangles that miss the tolerance</source>
<translation>Numero di triangoli fuori tolleranza</translation>
</message>
<message>
<source>Transform a vector layer</source>
<translation>Trasforma un layer vettoriale</translation>
</message>
<message>
<source>rubber sheet, cadastre, tinshift, fineltra, lv03, lv95, registration</source>
<translation>catasto, tinshift, fineltra, mn03, mn95, lv03, lv95, registrazione</translation>
</message>
<message>
<source>Moves every vertex of a layer of any geometry type into another frame. Attributes, Z, M and arcs stay; a registration moves Z too. Polygons that shared a boundary still do, and the log gives the largest change of an area.</source>
<translation>Porta ogni vertice di un layer di qualsiasi tipo di geometria in un altro quadro. Attributi, Z, M e archi restano; una registrazione sposta anche la Z. I poligoni con un confine comune lo mantengono, e il log indica la massima variazione di area.</translation>
</message>
<message>
<source>Where the model knows its accuracy, points get sigma_x and sigma_y: the standard deviations of the difference from a new measurement of that point.</source>
<translation>Se il modello conosce la propria accuratezza, i punti ricevono sigma_x e sigma_y: le deviazioni standard della differenza da una nuova misura di quel punto.</translation>
</message>
<message>
<source>A feature is outside the valid area if any of its vertices is. Those that are left out go, unchanged, to the rejected features.</source>
<translation>Un elemento è fuori dall'area di validità se lo è uno dei suoi vertici. Quelli esclusi vanno, invariati, tra gli elementi scartati.</translation>
</message>
<message>
<source>Layer</source>
<translation>Layer</translation>
</message>
<message>
<source>Transformation</source>
<translation>Trasformazione</translation>
</message>
<message>
<source>Transformations (*.terrafit *.json *.dat *.DAT);;All files (*)</source>
<translation>Trasformazioni (*.terrafit *.json *.dat *.DAT);;Tutti i file (*)</translation>
</message>
<message>
<source>A distortion model, a mesh or a registration; or a PROJ tinshift or FINELTRA file.</source>
<translation>Un modello di distorsione, una maglia o una registrazione; oppure un file PROJ tinshift o FINELTRA.</translation>
</message>
<message>
<source>Inverse: from the new frame back to the old</source>
<translation>Inversa: dal nuovo quadro al vecchio</translation>
</message>
<message>
<source>stop</source>
<translation>interrompere</translation>
</message>
<message>
<source>trend only</source>
<translation>solo trend</translation>
</message>
<message>
<source>leave out</source>
<translation>escludere</translation>
</message>
<message>
<source>Outside the valid area</source>
<translation>Fuori dall'area di validità</translation>
</message>
<message>
<source>The trend knows nothing of local distortion, so there is a step at the edge.</source>
<translation>Il trend ignora la distorsione locale, perciò al bordo c'è un salto.</translation>
</message>
<message>
<source>Add a vertex where a polygon's corner lies on a neighbour's edge</source>
<translation>Aggiungere un vertice dove l'angolo di un poligono giace sul lato di un vicino</translation>
</message>
<message>
<source>Without it, a hairline gap or overlap opens there.</source>
<translation>Altrimenti vi si apre una sottilissima lacuna o sovrapposizione.</translation>
</message>
<message>
<source>CRS of the old frame</source>
<translation>SR del vecchio quadro</translation>
</message>
<message>
<source>Where the transformation's file names none, or a wrong one.</source>
<translation>Se il file della trasformazione non ne indica alcuno, o ne indica uno errato.</translation>
</message>
<message>
<source>Transformed</source>
<translation>Trasformato</translation>
</message>
<message>
<source>Rejected</source>
<translation>Scartati</translation>
</message>
<message>
<source>Features written</source>
<translation>Elementi scritti</translation>
</message>
<message>
<source>Features outside the valid area</source>
<translation>Elementi fuori dall'area di validità</translation>
</message>
<message>
<source>Largest change of a polygon's area</source>
<translation>Massima variazione dell'area di un poligono</translation>
</message>
<message>
<source>Transform a raster</source>
<translation>Trasforma un raster</translation>
</message>
<message>
<source>warp, orthophoto, dem, dsm, lv03, lv95, registration</source>
<translation>ortofoto, dem, dsm, mn03, mn95, lv03, lv95, registrazione</translation>
</message>
<message>
<source>Resamples a raster into another frame, with its cell size, bands, type and colours. Cells outside the transformation's valid area are left empty by default, and counted in the log.</source>
<translation>Ricampiona un raster in un altro quadro, con la sua dimensione di cella, le bande, il tipo e i colori. Le celle fuori dall'area di validità della trasformazione restano di norma vuote, e sono contate nel log.</translation>
</message>
<message>
<source>Automatic resampling takes the nearest cell for a single band of whole numbers, which may be classes, and is bilinear otherwise.</source>
<translation>Il ricampionamento automatico prende la cella più vicina per una singola banda di numeri interi, che possono essere classi, e altrimenti è bilineare.</translation>
</message>
<message>
<source>A registration moves heights too. A single band is then taken as heights, unless it holds bytes or has a palette; turn that off under Advanced for other quantities.</source>
<translation>Una registrazione sposta anche le quote. Una singola banda è allora intesa come quote, a meno che contenga byte o abbia una tavolozza; per altre grandezze disattivarlo nei parametri avanzati.</translation>
</message>
<message>
<source>Raster</source>
<translation>Raster</translation>
</message>
<message>
<source>nearest neighbour</source>
<translation>vicino più prossimo</translation>
</message>
<message>
<source>bilinear</source>
<translation>bilineare</translation>
</message>
<message>
<source>cubic</source>
<translation>cubico</translation>
</message>
<message>
<source>automatic</source>
<translation>automatico</translation>
</message>
<message>
<source>Resampling</source>
<translation>Ricampionamento</translation>
</message>
<message>
<source>A single band holds heights</source>
<translation>Una singola banda contiene quote</translation>
</message>
<message>
<source>Transformed raster</source>
<translation>Raster trasformato</translation>
</message>
<message>
<source>Transform a file</source>
<translation>Trasforma un file</translation>
</message>
<message>
<source>ltop, koo, geopackage, las, laz, xyz, csv, lv03, lv95, registration</source>
<translation>ltop, koo, geopackage, las, laz, xyz, csv, mn03, mn95, lv03, lv95, registrazione</translation>
</message>
<message>
<source>Copies a file with new coordinates and all else unchanged: an LTOP .koo file, a whole GeoPackage with all its vector layers, a LAS or LAZ point cloud, or XYZ or CSV text. Give the output the same extension.</source>
<translation>Copia un file con nuove coordinate e tutto il resto invariato: un file LTOP .koo, un intero GeoPackage con tutti i layer vettoriali, una nuvola di punti LAS o LAZ, o testo XYZ o CSV. Dare al risultato la stessa estensione.</translation>
</message>
<message>
<source>A GeoPackage keeps its feature ids, attributes, tables, styles and relations. Points and features that are left out are counted in the log. A registration moves heights too, except in LTOP files.</source>
<translation>Un GeoPackage mantiene ID degli elementi, attributi, tabelle, stili e relazioni. I punti e gli elementi esclusi sono contati nel log. Una registrazione sposta anche le quote, tranne nei file LTOP.</translation>
</message>
<message>
<source>File</source>
<translation>File</translation>
</message>
<message>
<source>Points and layers (*.gpkg *.koo *.KOO *.las *.laz *.csv *.xyz *.txt);;All (*)</source>
<translation>Punti e layer (*.gpkg *.koo *.KOO *.las *.laz *.csv *.xyz *.txt);;Tutti (*)</translation>
</message>
<message>
<source>Columns of a text file</source>
<translation>Colonne di un file di testo</translation>
</message>
<message>
<source>East, north and height, by name or number, such as E,N,H or 2,3. Empty: recognised from the header.</source>
<translation>Est, nord e quota, per nome o numero, ad esempio E,N,H o 2,3. Vuoto: riconosciute dall'intestazione.</translation>
</message>
<message>
<source>Transformed file</source>
<translation>File trasformato</translation>
</message>
<message>
<source>All files (*)</source>
<translation>Tutti i file (*)</translation>
</message>
<message>
<source>Points or features written</source>
<translation>Punti o elementi scritti</translation>
</message>
<message>
<source>Points or features outside the valid area</source>
<translation>Punti o elementi fuori dall'area di validità</translation>
</message>
<message>
<source>Export a transformation</source>
<translation>Esporta una trasformazione</translation>
</message>
<message>
<source>tinshift, ntv2, gsb, fineltra, proj, grid shift</source>
<translation>tinshift, ntv2, gsb, fineltra, proj, grigliato</translation>
</message>
<message>
<source>Writes a distortion model or a mesh for programs that do not have terrafit.</source>
<translation>Scrive un modello di distorsione o una maglia per i programmi che non hanno terrafit.</translation>
</message>
<message>
<source>PROJ tinshift (.json) and FINELTRA (.dat) hold triangles. A mesh keeps its own, and a distortion model first gets a mesh within the tolerance. NTv2 (.gsb) is a grid of shifts in longitude and latitude, made fine enough for the tolerance; it needs the CRS of both frames.</source>
<translation>PROJ tinshift (.json) e FINELTRA (.dat) contengono triangoli. Una maglia mantiene i propri, e un modello di distorsione riceve prima una maglia entro la tolleranza. NTv2 (.gsb) è una griglia di spostamenti in longitudine e latitudine, abbastanza fine per la tolleranza; richiede il SR di entrambi i quadri.</translation>
</message>
<message>
<source>The log gives a PROJ string that applies the file, east first. The manual's page on transformations shows how to make it QGIS's own transformation between the two CRSs.</source>
<translation>Il log fornisce una stringa PROJ che applica il file, con l'est per primo. La pagina del manuale sulle trasformazioni mostra come farne la trasformazione di QGIS tra i due SR.</translation>
</message>
<message>
<source>PROJ tinshift</source>
<translation>PROJ tinshift</translation>
</message>
<message>
<source>NTv2</source>
<translation>NTv2</translation>
</message>
<message>
<source>FINELTRA</source>
<translation>FINELTRA</translation>
</message>
<message>
<source>Format</source>
<translation>Formato</translation>
</message>
<message>
<source>Exported file</source>
<translation>File esportato</translation>
</message>
<message>
<source>PROJ string</source>
<translation>Stringa PROJ</translation>
</message>
<message>
<source>Import triangles</source>
<translation>Importa triangoli</translation>
</message>
<message>
<source>mesh, tinshift, fineltra, chenyx06, strain, ellipse</source>
<translation>maglia, tinshift, fineltra, chenyx06, deformazione, ellisse</translation>
</message>
<message>
<source>Reads a PROJ tinshift file or a FINELTRA file, and keeps its triangles exactly as they are. They are drawn in the old frame, each with its scale and strain in ppm (mm/km), its clockwise rotation in arc seconds, and its deformation ellipse.</source>
<translation>Legge un file PROJ tinshift o FINELTRA e ne mantiene i triangoli esattamente come sono. Sono disegnati nel vecchio quadro, ciascuno con scala e deformazione in ppm (mm/km), rotazione oraria in secondi d'arco ed ellisse di deformazione.</translation>
</message>
<message>
<source>FINELTRA files name no CRS. Switzerland's LV03 and LV95 are recognised by their numbers; for other frames, give the CRSs here.</source>
<translation>I file FINELTRA non indicano alcun SR. I quadri svizzeri MN03 e MN95 sono riconosciuti dai loro valori; per altri quadri indicare qui i SR.</translation>
</message>
<message>
<source>To transform data you need not import the file: the transform algorithms read it directly.</source>
<translation>Per trasformare dati non occorre importare il file: gli algoritmi di trasformazione lo leggono direttamente.</translation>
</message>
<message>
<source>Tinshift or FINELTRA file</source>
<translation>File tinshift o FINELTRA</translation>
</message>
<message>
<source>Registration</source>
<translation>Registrazione</translation>
</message>
<message>
<source>Register one survey on another</source>
<translation>Registra un rilievo su un altro</translation>
</message>
<message>
<source>icp, align, co-registration, drone, uav, lidar, point cloud, dsm, doming, nonrigid</source>
<translation>icp, allineare, coregistrazione, drone, uav, lidar, nuvola di punti, dsm, effetto cupola, non rigido</translation>
</message>
<message>
<source>Lays the moving survey on the fixed one: removes its shift, tilt and turn and, if the data show one, a smooth bend such as the dome of a drone survey. Choose a layer or files (LAS, LAZ, text, a DSM raster) for each and press Run. They must overlap, but may start many point spacings and some degrees apart.</source>
<translation>Sovrappone il rilievo mobile a quello fisso: ne elimina spostamento, inclinazione e rotazione e, se i dati la mostrano, una curvatura liscia come l'effetto cupola di un rilievo da drone. Scegliere per ciascuno un layer o dei file (LAS, LAZ, testo, un raster DSM) ed eseguire. Devono sovrapporsi, ma all'inizio possono distare molte volte la distanza tra i punti e alcuni gradi.</translation>
</message>
<message>
<source>The fit uses the ground points of LAS and LAZ files, and then every point is moved, with its attributes. For a large cloud, skip the layer and write a LAZ file. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>L'adattamento usa i punti del suolo dei file LAS e LAZ, poi ogni punto viene spostato, con i suoi attributi. Per una grande nuvola, saltare il layer e scrivere un file LAZ. Di linee e poligoni si usano i vertici; le linee non fungono da linee di rottura.</translation>
</message>
<message>
<source>Ground that has really changed, such as a landslide, is found and left out of the fit, so the change stays. Gentle change as wide as half the site cannot be told from a bend: if you expect that, draw polygons on the ground that is stable.</source>
<translation>Il terreno realmente cambiato, come una frana, è riconosciuto ed escluso dall'adattamento, così la variazione resta. Una variazione dolce larga quanto metà del sito non si distingue da una curvatura: se la si prevede, disegnare poligoni sul terreno stabile.</translation>
</message>
<message>
<source>The vectors hold the shift (dx, dy, dz) and its standard deviations. Flat ground fixes no horizontal shift, and they then say so. The model file moves other layers, rasters and files in the same way, and carries the uncertainty into a change between two surveys.</source>
<translation>I vettori contengono lo spostamento (dx, dy, dz) e le sue deviazioni standard. Un terreno piatto non determina alcuno spostamento orizzontale, e in tal caso lo indicano. Il file di modello sposta allo stesso modo altri layer, raster e file, e propaga l'incertezza alla variazione tra due rilievi.</translation>
</message>
<message>
<source>Fixed survey</source>
<translation>Rilievo fisso</translation>
</message>
<message>
<source>Moving survey</source>
<translation>Rilievo mobile</translation>
</message>
<message>
<source>Height field of both layers</source>
<translation>Campo della quota di entrambi i layer</translation>
</message>
<message>
<source>Taken for a survey whose own field is left empty.</source>
<translation>Usato per un rilievo il cui campo è lasciato vuoto.</translation>
</message>
<message>
<source>Standard deviation field of both</source>
<translation>Campo della deviazione standard di entrambi</translation>
</message>
<message>
<source>rigid</source>
<translation>rigido</translation>
</message>
<message>
<source>nonrigid</source>
<translation>non rigido</translation>
</message>
<message>
<source>Kind of motion</source>
<translation>Tipo di movimento</translation>
</message>
<message>
<source>Automatic adds a bend only if the data clearly show one.</source>
<translation>Automatico aggiunge una curvatura solo se i dati la mostrano chiaramente.</translation>
</message>
<message>
<source>Stable ground</source>
<translation>Terreno stabile</translation>
</message>
<message>
<source>Drawn on the fixed survey. Only the ground inside is fitted on.</source>
<translation>Disegnato sul rilievo fisso. Solo il terreno all'interno serve all'adattamento.</translation>
</message>
<message>
<source>windowed likelihood</source>
<translation>verosimiglianza a finestre</translation>
</message>
<message>
<source>Method</source>
<translation>Metodo</translation>
</message>
<message>
<source>The windowed likelihood of Wiens et al. (2021) is slower and less accurate.</source>
<translation>La verosimiglianza a finestre di Wiens et al. (2021) è più lenta e meno accurata.</translation>
</message>
<message>
<source>Windows: number along the longer side</source>
<translation>Finestre: numero lungo il lato maggiore</translation>
</message>
<message>
<source>Not set: from the data.</source>
<translation>Non impostato: dai dati.</translation>
</message>
<message>
<source>Windows: overlap, as a share</source>
<translation>Finestre: sovrapposizione, come frazione</translation>
</message>
<message>
<source>Windows: points of each survey</source>
<translation>Finestre: punti di ogni rilievo</translation>
</message>
<message>
<source>thin-plate spline</source>
<translation>spline a lamina sottile</translation>
</message>
<message>
<source>Gaussian process</source>
<translation>Processo gaussiano</translation>
</message>
<message>
<source>Windows: smoothing</source>
<translation>Finestre: lisciamento</translation>
</message>
<message>
<source>Windows: penalty on shifts (λ)</source>
<translation>Finestre: penalità sugli spostamenti (λ)</translation>
</message>
<message>
<source>Windows: penalty on turns (κ)</source>
<translation>Finestre: penalità sulle rotazioni (κ)</translation>
</message>
<message>
<source>Windows: largest shift, in CRS units</source>
<translation>Finestre: spostamento massimo, in unità del SR</translation>
</message>
<message>
<source>Windows: largest turn, in degrees</source>
<translation>Finestre: rotazione massima, in gradi</translation>
</message>
<message>
<source>Registered points</source>
<translation>Punti registrati</translation>
</message>
<message>
<source>Registered points as a file</source>
<translation>Punti registrati come file</translation>
</message>
<message>
<source>LAZ files (*.laz);;LAS files (*.las);;CSV files (*.csv)</source>
<translation>File LAZ (*.laz);;File LAS (*.las);;File CSV (*.csv)</translation>
</message>
<message>
<source>Shifts</source>
<translation>Spostamenti</translation>
</message>
<message>
<source>Changed ground</source>
<translation>Terreno cambiato</translation>
</message>
<message>
<source>Misfit in height before, at held-out stable points</source>
<translation>Scarto in quota prima, nei punti stabili tenuti da parte</translation>
</message>
<message>
<source>Misfit in height after, at held-out stable points</source>
<translation>Scarto in quota dopo, nei punti stabili tenuti da parte</translation>
</message>
<message>
<source>Share of the common ground that has changed</source>
<translation>Frazione del terreno comune che è cambiata</translation>
</message>
<message>
<source>Change and deformation</source>
<translation>Variazione e deformazione</translation>
</message>
<message>
<source>Change and volumes between two surveys</source>
<translation>Variazione e volumi tra due rilievi</translation>
</message>
<message>
<source>volume, cut, fill, stockpile, dod, difference, erosion, m3c2, level of detection</source>
<translation>volume, sterro, riporto, cumulo, dod, differenza, erosione, m3c2, soglia di rilevabilità</translation>
</message>
<message>
<source>Subtracts an earlier survey from a later one, marks where the difference is significant, and gives cut, fill and net volume with their standard deviations. The surveys need not share any point. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Sottrae un rilievo precedente da uno successivo, segna dove la differenza è significativa e dà sterro, riporto e volume netto con le loro deviazioni standard. Non occorre che i rilievi abbiano punti in comune. Di linee e poligoni si usano i vertici; le linee non fungono da linee di rottura.</translation>
</message>
<message>
<source>For a stockpile, give a base level or a design surface in place of the earlier survey, and the pile's outline as a zone.</source>
<translation>Per un cumulo, indicare una quota di base o una superficie di progetto al posto del rilievo precedente, e il contorno del cumulo come zona.</translation>
</message>
<message>
<source>With zones there is a row of volumes for each, and the net volume is that of all zones together. A volume's standard deviation allows for the way that errors in neighbouring cells go together.</source>
<translation>Con le zone c'è una riga di volumi per ciascuna, e il volume netto è quello di tutte le zone insieme. La deviazione standard di un volume tiene conto della correlazione degli errori tra celle vicine.</translation>
</message>
<message>
<source>An error common to a whole survey cannot be seen in its points. Register one survey on the other and give the registration's model file: it is applied, unless it has been already, and its error is carried into the variance and the volumes.</source>
<translation>Un errore comune a un intero rilievo non si vede nei suoi punti. Registrare un rilievo sull'altro e indicare il file di modello della registrazione: viene applicato, se non lo è già stato, e il suo errore è propagato alla varianza e ai volumi.</translation>
</message>
<message>
<source>Earlier survey</source>
<translation>Rilievo precedente</translation>
</message>
<message>
<source>Base level, in place of the earlier survey</source>
<translation>Quota di base, al posto del rilievo precedente</translation>
</message>
<message>
<source>The earlier survey is a design surface</source>
<translation>Il rilievo precedente è una superficie di progetto</translation>
</message>
<message>
<source>It is then exact: flat triangles between its vertices, without an error.</source>
<translation>È allora esatta: triangoli piani tra i suoi vertici, senza errore.</translation>
</message>
<message>
<source>Registration (model file)</source>
<translation>Registrazione (file di modello)</translation>
</message>
<message>
<source>Whichever survey then fits the other</source>
<translation>Il rilievo che poi combacia con l'altro</translation>
</message>
<message>
<source>The later survey</source>
<translation>Il rilievo successivo</translation>
</message>
<message>
<source>The earlier survey</source>
<translation>Il rilievo precedente</translation>
</message>
<message>
<source>Neither: it has been applied</source>
<translation>Nessuno: è già stata applicata</translation>
</message>
<message>
<source>The registration moves</source>
<translation>La registrazione sposta</translation>
</message>
<message>
<source>Zones for volumes</source>
<translation>Zone per i volumi</translation>
</message>
<message>
<source>Confidence</source>
<translation>Livello di confidenza</translation>
</message>
<message>
<source>Of the significance test and the intervals, as 0.95 or as 95.</source>
<translation>Del test di significatività e degli intervalli, come 0.95 o come 95.</translation>
</message>
<message>
<source>Control the false discovery rate</source>
<translation>Controllare il tasso di false scoperte</translation>
</message>
<message>
<source>A map tests many cells at once, and at 0.95 one unchanged cell in 20 is marked. With this, at most one marked cell in 20 is unchanged, on average.</source>
<translation>Una mappa verifica molte celle insieme, e a 0.95 viene segnata una cella invariata su 20. Con questa opzione, in media al massimo una cella segnata su 20 è invariata.</translation>
</message>
<message>
<source>Down-weight them if they are errors, but not if they are real.</source>
<translation>Ridurne il peso se sono errori, ma non se sono reali.</translation>
</message>
<message>
<source>Change (later minus earlier)</source>
<translation>Variazione (successivo meno precedente)</translation>
</message>
<message>
<source>Significant (-1, 0, 1)</source>
<translation>Significativo (-1, 0, 1)</translation>
</message>
<message>
<source>Volumes</source>
<translation>Volumi</translation>
</message>
<message>
<source>Net volume</source>
<translation>Volume netto</translation>
</message>
<message>
<source>Standard deviation of the net volume</source>
<translation>Deviazione standard del volume netto</translation>
</message>
<message>
<source>Cut volume</source>
<translation>Volume di sterro</translation>
</message>
<message>
<source>Fill volume</source>
<translation>Volume di riporto</translation>
</message>
<message>
<source>Deformation over several epochs</source>
<translation>Deformazione su più epoche</translation>
</message>
<message>
<source>monitoring, laser scan, tls, settlement, subsidence, dam, wall, time series, m3c2</source>
<translation>monitoraggio, scansione laser, tls, cedimento, subsidenza, diga, muro, serie temporale, m3c2</translation>
</message>
<message>
<source>Finds what has moved since the first of several scans or surveys, by how much, and whether it is real. Give a layer with a time field, or a file for each epoch. No point needs to be measured twice, but all epochs must be in one datum: register them first if they are not. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Trova che cosa si è mosso dalla prima di più scansioni o rilievi, di quanto, e se è reale. Indicare un layer con un campo del tempo, o un file per epoca. Nessun punto deve essere misurato due volte, ma tutte le epoche devono essere nello stesso datum: altrimenti registrarle prima. Di linee e poligoni si usano i vertici; le linee non fungono da linee di rottura.</translation>
</message>
<message>
<source>Each raster has a band for each later epoch and each time to predict, named by its time. From QGIS 3.38 on, bands with dates play in the temporal controller.</source>
<translation>Ogni raster ha una banda per ogni epoca successiva e ogni istante da stimare, con il nome del suo tempo. Da QGIS 3.38 le bande con date si animano nel controllo temporale.</translation>
</message>
<message>
<source>Walls and dams are recognised. Their rasters and regions are a view from the front, without a CRS, and the filtered points carry the displacement in 3D as dx, dy and dz.</source>
<translation>Muri e dighe sono riconosciuti. I loro raster e regioni sono una vista frontale, senza SR, e i punti filtrati riportano lo spostamento in 3D come dx, dy e dz.</translation>
</message>
<message>
<source>The automatic method pools smooth motion over thousands of points, and follows the nearest points where the change is rough. Clustered correlograms are the method of Harmening and Neuner (2020), for smooth objects.</source>
<translation>Il metodo automatico media il movimento regolare su migliaia di punti, e segue i punti più vicini dove la variazione è irregolare. I correlogrammi per gruppi sono il metodo di Harmening e Neuner (2020), per oggetti lisci.</translation>
</message>
<message>
<source>Epochs</source>
<translation>Epoche</translation>
</message>
<message>
<source>Time field of the layer</source>
<translation>Campo del tempo del layer</translation>
</message>
<message>
<source>Times of the files, in their order (numbers or dates, with commas between)</source>
<translation>Tempi dei file, nel loro ordine (numeri o date, separati da virgole)</translation>
</message>
<message>
<source>By default the dates in the files' names.</source>
<translation>Di norma le date nei nomi dei file.</translation>
</message>
<message>
<source>Or a saved deformation model</source>
<translation>Oppure un modello di deformazione salvato</translation>
</message>
<message>
<source>Other times to predict (with commas between)</source>
<translation>Altri istanti da stimare (separati da virgole)</translation>
</message>
<message>
<source>Vertical</source>
<translation>Verticale</translation>
</message>
<message>
<source>Along the surface normal</source>
<translation>Lungo la normale alla superficie</translation>
</message>
<message>
<source>Direction</source>
<translation>Direzione</translation>
</message>
<message>
<source>Automatic is vertical on the ground, and along the normal on a wall or dam.</source>
<translation>Automatico è verticale sul terreno, e lungo la normale su un muro o una diga.</translation>
</message>
<message>
<source>On a wall, count the other side as the front</source>
<translation>Su un muro, considerare l'altro lato come fronte</translation>
</message>
<message>
<source>Clustered correlograms</source>
<translation>Correlogrammi per gruppi</translation>
</message>
<message>
<source>Filtered points</source>
<translation>Punti filtrati</translation>
</message>
<message>
<source>Regions that moved</source>
<translation>Regioni che si sono mosse</translation>
</message>
<message>
<source>Noise of a point (standard deviation)</source>
<translation>Rumore di un punto (deviazione standard)</translation>
</message>
<message>
<source>Movement of marked points</source>
<translation>Movimento di punti materializzati</translation>
</message>
<message>
<source>landslide, sliding slope, glacier, velocity, monitoring, markers, strain</source>
<translation>frana, versante instabile, ghiacciaio, velocità, monitoraggio, capisaldi, deformazione</translation>
</message>
<message>
<source>Maps how a slope or a glacier moves sideways, from marked points that were each measured twice or more. Choose a layer with a point for every measurement, the field that names the marker, and the field with the date or time. The times need not be even, or the same for all markers.</source>
<translation>Mappa il movimento orizzontale di un versante o di un ghiacciaio, da punti materializzati misurati ciascuno almeno due volte. Scegliere un layer con un punto per ogni misura, il campo con il nome del caposaldo e il campo con la data o il tempo. Non occorre che i tempi siano regolari, né uguali per tutti i capisaldi.</translation>
</message>
<message>
<source>Each marker's velocity (vel) is split into the mean motion of the slope (shift), its local variation (signal) and the marker's own error (noise). 'disp' is how far the marker moved in its own 'span' of time. Motion is taken to be steady; heights are not used.</source>
<translation>La velocità di ogni caposaldo (vel) è divisa nel moto medio del versante (shift), nella sua variazione locale (signal) e nell'errore proprio del caposaldo (noise). 'disp' è di quanto il caposaldo si è mosso nel proprio intervallo 'span'. Il moto è assunto uniforme; le quote non sono usate.</translation>
</message>
<message>
<source>The velocity raster has four bands: speed, east, north and a component's standard deviation. The derivative, in mm/km per unit of time, is high where the ground is sheared or stretched.</source>
<translation>Il raster della velocità ha quattro bande: modulo, est, nord e deviazione standard di una componente. La derivata, in mm/km per unità di tempo, è alta dove il terreno subisce taglio o stiramento.</translation>
</message>
<message>
<source>The model file moves a place from the first time to the last. 'Floes' finds the blocks that move as one in it.</source>
<translation>Il file di modello sposta un luogo dal primo istante all'ultimo. «Zolle» vi trova i blocchi che si muovono insieme.</translation>
</message>
<message>
<source>Measured positions</source>
<translation>Posizioni misurate</translation>
</message>
<message>
<source>Field with the marker's id</source>
<translation>Campo con l'ID del caposaldo</translation>
</message>
<message>
<source>Field with the date or time</source>
<translation>Campo con la data o il tempo</translation>
</message>
<message>
<source>Day</source>
<translation>Giorno</translation>
</message>
<message>
<source>Year</source>
<translation>Anno</translation>
</message>
<message>
<source>Velocities per</source>
<translation>Velocità per</translation>
</message>
<message>
<source>For dates. Times that are plain numbers keep their own unit.</source>
<translation>Per le date. I tempi che sono semplici numeri mantengono la propria unità.</translation>
</message>
<message>
<source>Shift, signal and noise</source>
<translation>Spostamento, segnale e rumore</translation>
</message>
<message>
<source>Velocity</source>
<translation>Velocità</translation>
</message>
<message>
<source>Derivative</source>
<translation>Derivata</translation>
</message>
<message>
<source>Mean velocity, east</source>
<translation>Velocità media, est</translation>
</message>
<message>
<source>Mean velocity, north</source>
<translation>Velocità media, nord</translation>
</message>
<message>
<source>RMSE of the velocity (leave-one-out, 2D)</source>
<translation>RMSE della velocità (leave-one-out, 2D)</translation>
</message>
<message>
<source>Standard deviation of the noise, in one component</source>
<translation>Deviazione standard del rumore, in una componente</translation>
</message>
<message>
<source>Warped kriging of station data</source>
<translation>Kriging di dati di stazioni con deformazione dello spazio</translation>
</message>
<message>
<source>rain, gauge, weather, air quality, interpolation, nonstationary, anisotropy</source>
<translation>pioggia, pluviometro, meteo, qualità dell'aria, interpolazione, non stazionario, anisotropia</translation>
</message>
<message>
<source>Maps rain, temperature or air quality from stations, with a band and a variance for each period. Stations along a valley agree over long distances, and across a ridge they do not. The map is warped until distance means the same everywhere, and kriged there.</source>
<translation>Mappa pioggia, temperatura o qualità dell'aria da stazioni, con una banda e una varianza per periodo. Le stazioni lungo una valle concordano su grandi distanze, ma non ai due lati di un crinale. La mappa è deformata finché la distanza ha ovunque lo stesso significato, e lì si applica il kriging.</translation>
</message>
<message>
<source>If the table has a row a station, choose its value fields, one for each period. If it has a row a station and time, choose the value field and the time field. Gaps are fine. A warp shows best in 30 or more stations and 20 or more periods.</source>
<translation>Se la tabella ha una riga per stazione, scegliere i campi dei valori, uno per periodo. Se ha una riga per stazione e tempo, scegliere il campo del valore e quello del tempo. Le lacune sono ammesse. Una deformazione emerge meglio con almeno 30 stazioni e 20 periodi.</translation>
</message>
<message>
<source>The automatic warp is used only if it predicts held-out stations better than ordinary kriging. The log and the report say which won, and by how much.</source>
<translation>La deformazione automatica è usata solo se stima le stazioni tenute da parte meglio del kriging ordinario. Il log e il rapporto dicono quale ha prevalso, e di quanto.</translation>
</message>
<message>
<source>For rain, choose the square root. For values that depend on height, give an elevation raster as the covariate.</source>
<translation>Per la pioggia scegliere la radice quadrata. Per valori che dipendono dalla quota indicare un raster delle quote come covariata.</translation>
</message>
<message>
<source>Stations</source>
<translation>Stazioni</translation>
</message>
<message>
<source>Rows at one place are one station.</source>
<translation>Le righe nello stesso luogo sono una stazione.</translation>
</message>
<message>
<source>Value fields, one for each period</source>
<translation>Campi dei valori, uno per periodo</translation>
</message>
<message>
<source>or one value field</source>
<translation>o un solo campo del valore</translation>
</message>
<message>
<source>Without a time field, there is a single period.</source>
<translation>Senza campo del tempo c'è un solo periodo.</translation>
</message>
<message>
<source>with its time field</source>
<translation>con il suo campo del tempo</translation>
</message>
<message>
<source>Dates or numbers.</source>
<translation>Date o numeri.</translation>
</message>
<message>
<source>each time or field</source>
<translation>ogni tempo o campo</translation>
</message>
<message>
<source>a number of days</source>
<translation>un numero di giorni</translation>
</message>
<message>
<source>a calendar month</source>
<translation>un mese di calendario</translation>
</message>
<message>
<source>a calendar year</source>
<translation>un anno civile</translation>
</message>
<message>
<source>A period is</source>
<translation>Un periodo è</translation>
</message>
<message>
<source>Value fields count as successive days, unless their names are dates.</source>
<translation>I campi dei valori contano come giorni successivi, a meno che i loro nomi siano date.</translation>
</message>
<message>
<source>Number of days</source>
<translation>Numero di giorni</translation>
</message>
<message>
<source>sum</source>
<translation>somma</translation>
</message>
<message>
<source>mean</source>
<translation>media</translation>
</message>
<message>
<source>A period's value is the</source>
<translation>Il valore di un periodo è la</translation>
</message>
<message>
<source>A sum needs every time of the period, and a mean three quarters of them.</source>
<translation>Una somma richiede tutti gli istanti del periodo, e una media tre quarti di essi.</translation>
</message>
<message>
<source>none</source>
<translation>senza</translation>
</message>
<message>
<source>square root</source>
<translation>radice quadrata</translation>
</message>
<message>
<source>logarithm</source>
<translation>logaritmo</translation>
</message>
<message>
<source>Transform</source>
<translation>Trasformazione dei valori</translation>
</message>
<message>
<source>For skewed values that cannot be negative. Results are in the values' units.</source>
<translation>Per valori asimmetrici che non possono essere negativi. I risultati sono nell'unità dei valori.</translation>
</message>
<message>
<source>Covariate, such as height: raster</source>
<translation>Covariata, ad esempio la quota: raster</translation>
</message>
<message>
<source>Covariate, such as height: the stations' field</source>
<translation>Covariata, ad esempio la quota: campo delle stazioni</translation>
</message>
<message>
<source>Without it, the stations take the raster's values.</source>
<translation>Senza questo campo le stazioni prendono i valori del raster.</translation>
</message>
<message>
<source>B-spline</source>
<translation>B-spline</translation>
</message>
<message>
<source>Warp</source>
<translation>Deformazione dello spazio</translation>
</message>
<message>
<source>The last two are the published methods, used whether or not they predict well. A thin-plate spline can fold.</source>
<translation>Gli ultimi due sono i metodi pubblicati, usati che stimino bene o no. Una spline a lamina sottile può ripiegarsi.</translation>
</message>
<message>
<source>Knots along each side of the warp</source>
<translation>Nodi lungo ogni lato della deformazione</translation>
</message>
<message>
<source>By default from the number of stations.</source>
<translation>Di norma dal numero di stazioni.</translation>
</message>
<message>
<source>Second covariate: raster</source>
<translation>Seconda covariata: raster</translation>
</message>
<message>
<source>Second covariate: the stations' field</source>
<translation>Seconda covariata: campo delle stazioni</translation>
</message>
<message>
<source>Gross errors</source>
<translation>Errori grossolani</translation>
</message>
<message>
<source>They never enter the fit. Down-weighted, they count as gaps in the maps too.</source>
<translation>Non entrano mai nell'adattamento. Con peso ridotto contano come lacune anche nelle mappe.</translation>
</message>
<message>
<source>Points to predict at</source>
<translation>Punti in cui stimare</translation>
</message>
<message>
<source>Simulations of each period</source>
<translation>Simulazioni per periodo</translation>
</message>
<message>
<source>Model file, in place of the stations</source>
<translation>File di modello, al posto delle stazioni</translation>
</message>
<message>
<source>Map</source>
<translation>Mappa</translation>
</message>
<message>
<source>Predictions at the points</source>
<translation>Stime nei punti</translation>
</message>
<message>
<source>Simulations</source>
<translation>Simulazioni</translation>
</message>
<message>
<source>Warped grid</source>
<translation>Griglia deformata</translation>
</message>
<message>
<source>Ellipses of local correlation</source>
<translation>Ellissi di correlazione locale</translation>
</message>
<message>
<source>RMSE at held-out stations</source>
<translation>RMSE nelle stazioni tenute da parte</translation>
</message>
<message>
<source>RMSE of ordinary kriging at held-out stations</source>
<translation>RMSE del kriging ordinario nelle stazioni tenute da parte</translation>
</message>
<message>
<source>Share of held-out values in their 95 % intervals</source>
<translation>Frazione dei valori tenuti da parte entro i loro intervalli al 95 %</translation>
</message>
<message>
<source>Run the OSGeo4W Setup and add the package python3-scipy.</source>
<translation>Avviare OSGeo4W Setup e aggiungere il pacchetto python3-scipy.</translation>
</message>
<message>
<source>In a terminal, run: /Applications/QGIS.app/Contents/MacOS/bin/python3 -m pip install scipy</source>
<translation>In un terminale eseguire: /Applications/QGIS.app/Contents/MacOS/bin/python3 -m pip install scipy</translation>
</message>
<message>
<source>terrafit needs SciPy, which this QGIS lacks.</source>
<translation>terrafit richiede SciPy, che manca in questo QGIS.</translation>
</message>
<message>
<source>Then restart QGIS.</source>
<translation>Poi riavviare QGIS.</translation>
</message>
<message>
<source>In a terminal, run: flatpak run --command=pip3 org.qgis.qgis install --user scipy</source>
<translation>In un terminale eseguire: flatpak run --command=pip3 org.qgis.qgis install --user scipy</translation>
</message>
<message>
<source>Install the package python3-scipy, such as by: sudo apt install python3-scipy</source>
<translation>Installare il pacchetto python3-scipy, ad esempio con: sudo apt install python3-scipy</translation>
</message>
<message>
<source>This is a fault in terrafit, and no output was written. Please report it:</source>
<translation>Questo è un difetto di terrafit, e non è stato scritto alcun risultato. Si prega di segnalarlo:</translation>
</message>
<message>
<source>Cancelled. No output was written.</source>
<translation>Annullato. Non è stato scritto alcun risultato.</translation>
</message>
<message>
<source>The computer ran out of memory. Use fewer points or threads, a smaller extent or a larger cell size.</source>
<translation>La memoria del computer è esaurita. Usare meno punti o thread, un'estensione minore o celle più grandi.</translation>
</message>
<message>
<source>Example models</source>
<translation>Modelli di esempio</translation>
</message>
<message>
<source>Open a copy in the model designer…</source>
<translation>Apri una copia nel modellatore…</translation>
</message>
<message>
<source>Run…</source>
<translation>Esegui…</translation>
</message>
</context>
</TS>
