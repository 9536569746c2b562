<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="de" sourcelanguage="en">
<context>
<name>terrafit</name>
<message>
<source>Getting started</source>
<translation>Erste Schritte</translation>
</message>
<message>
<source>Sample data</source>
<translation>Beispieldaten</translation>
</message>
<message>
<source>example, demo, tutorial, simulated, test data</source>
<translation>beispiel, demo, anleitung, simuliert, testdaten</translation>
</message>
<message>
<source>Makes simulated data to try a job on. Nothing in it was measured, and the log says what a result should find.</source>
<translation>Erzeugt simulierte Daten, um eine Aufgabe auszuprobieren. Nichts davon wurde gemessen, und das Protokoll nennt, was ein Ergebnis finden sollte.</translation>
</message>
<message>
<source>Terrain: run 'Terrain model (DEM) from points'. The second layer holds check points.</source>
<translation>Gelände: Starten Sie «Geländemodell (DGM) aus Punkten». Der zweite Layer enthält Kontrollpunkte.</translation>
</message>
<message>
<source>Reference frames: run 'Distortion between two frames' with the fields new_east and new_north, and EPSG:2056 as the new frame. The second layer holds parcels to transform.</source>
<translation>Bezugsrahmen: Starten Sie «Verzerrung zwischen zwei Bezugsrahmen» mit den Feldern new_east und new_north und mit EPSG:2056 als neuem Rahmen. Der zweite Layer enthält Parzellen zum Transformieren.</translation>
</message>
<message>
<source>Registration and change: run 'Register one survey on another' with the first layer as the fixed survey and the second as the moving one, then 'Change and volumes between two surveys'.</source>
<translation>Registrierung und Veränderung: Starten Sie «Eine Aufnahme auf eine andere registrieren» mit dem ersten Layer als fester und dem zweiten als beweglicher Aufnahme, danach «Veränderung und Volumen zwischen zwei Aufnahmen».</translation>
</message>
<message>
<source>Deformation: run 'Deformation over several epochs' with the time field 'date'.</source>
<translation>Deformation: Starten Sie «Deformation über mehrere Epochen» mit dem Zeitfeld 'date'.</translation>
</message>
<message>
<source>Station data: run 'Warped kriging of station data' with the fields day_01 to day_40.</source>
<translation>Stationsdaten: Starten Sie «Kriging von Stationsdaten mit Raumverformung» mit den Feldern day_01 bis day_40.</translation>
</message>
<message>
<source>Marked points: run 'Movement of marked points' with the fields 'id' and 'date'.</source>
<translation>Vermarkte Punkte: Starten Sie «Bewegung vermarkter Punkte» mit den Feldern 'id' und 'date'.</translation>
</message>
<message>
<source>Terrain</source>
<translation>Gelände</translation>
</message>
<message>
<source>Reference frames</source>
<translation>Bezugsrahmen</translation>
</message>
<message>
<source>Registration and change</source>
<translation>Registrierung und Veränderung</translation>
</message>
<message>
<source>Deformation</source>
<translation>Deformation</translation>
</message>
<message>
<source>Station data</source>
<translation>Stationsdaten</translation>
</message>
<message>
<source>Marked points</source>
<translation>Vermarkte Punkte</translation>
</message>
<message>
<source>Job</source>
<translation>Aufgabe</translation>
</message>
<message>
<source>Random seed</source>
<translation>Startwert des Zufallsgenerators</translation>
</message>
<message>
<source>The same seed gives the same result.</source>
<translation>Derselbe Startwert ergibt dasselbe Ergebnis.</translation>
</message>
<message>
<source>Simulated data</source>
<translation>Simulierte Daten</translation>
</message>
<message>
<source>Second layer, if the job has one</source>
<translation>Zweiter Layer, falls die Aufgabe einen hat</translation>
</message>
<message>
<source>Threads (0: one for each core)</source>
<translation>Threads (0: einer pro Kern)</translation>
</message>
<message>
<source>The result is the same for any number.</source>
<translation>Das Ergebnis ist bei jeder Anzahl dasselbe.</translation>
</message>
<message>
<source>Terrain model (DEM) from points</source>
<translation>Geländemodell (DGM) aus Punkten</translation>
</message>
<message>
<source>dem, dtm, kriging, interpolation, gaussian process, lidar, grid, surface</source>
<translation>dem, dtm, dgm, dhm, kriging, interpolation, gaussprozess, lidar, raster, oberfläche</translation>
</message>
<message>
<source>Makes a raster of ground heights from survey points, and a second one that says how sure each height is. Choose a layer or files and press Run: all else comes from the data.</source>
<translation>Erstellt aus Messpunkten ein Raster der Geländehöhen und ein zweites, das angibt, wie sicher jede Höhe ist. Wählen Sie einen Layer oder Dateien und starten Sie: Alles Weitere ergibt sich aus den Daten.</translation>
</message>
<message>
<source>Of LAS and LAZ files the ground points are taken. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Aus LAS- und LAZ-Dateien werden die Bodenpunkte verwendet. Von Linien und Polygonen werden die Stützpunkte verwendet; Linien wirken nicht als Bruchkanten.</translation>
</message>
<message>
<source>The variance is that of the ground itself, without the noise of a measurement. The true height lies within twice its square root of the DEM 19 times in 20.</source>
<translation>Die Varianz ist die des Geländes selbst, ohne das Rauschen einer Messung. Die wahre Höhe weicht in 19 von 20 Fällen um höchstens das Doppelte ihrer Quadratwurzel vom DGM ab.</translation>
</message>
<message>
<source>Flagged points are those that their neighbours contradict: blunders, or real walls and ditches. Their field 'residual' is measured minus predicted, and 'w' is that in standard deviations.</source>
<translation>Markiert werden Punkte, denen ihre Nachbarn widersprechen: grobe Fehler oder echte Mauern und Gräben. Ihr Feld 'residual' ist gemessen minus prädiziert, und 'w' ist dasselbe in Standardabweichungen.</translation>
</message>
<message>
<source>The report says how accurate the DEM is and whether its uncertainty can be trusted. Check points, measured independently, give it an accuracy table to sign. A saved model file gives other cell sizes and extents without fitting again.</source>
<translation>Der Bericht sagt, wie genau das DGM ist und ob seine Unsicherheit verlässlich ist. Mit unabhängig gemessenen Kontrollpunkten enthält er eine Genauigkeitstabelle zum Unterschreiben. Eine gespeicherte Modelldatei liefert andere Zellgrössen und Ausdehnungen ohne neue Anpassung.</translation>
</message>
<message>
<source>layer</source>
<translation>Layer</translation>
</message>
<message>
<source>Points, or the vertices of lines and polygons. Lines do not act as breaklines.</source>
<translation>Punkte oder die Stützpunkte von Linien und Polygonen. Linien wirken nicht als Bruchkanten.</translation>
</message>
<message>
<source>or files (LAS, LAZ, XYZ, CSV, PLY, GeoTIFF)</source>
<translation>oder Dateien (LAS, LAZ, XYZ, CSV, PLY, GeoTIFF)</translation>
</message>
<message>
<source>Several files are read as one survey.</source>
<translation>Mehrere Dateien werden als eine Aufnahme gelesen.</translation>
</message>
<message>
<source>or a point-cloud layer</source>
<translation>oder ein Punktwolkenlayer</translation>
</message>
<message>
<source>height field (empty: the geometry's Z)</source>
<translation>Höhenfeld (leer: Z der Geometrie)</translation>
</message>
<message>
<source>standard deviation field</source>
<translation>Feld der Standardabweichung</translation>
</message>
<message>
<source>Of each height, in its units. Without it, the noise is estimated from the data.</source>
<translation>Jeder Höhe, in deren Einheit. Ohne dieses Feld wird das Rauschen aus den Daten geschätzt.</translation>
</message>
<message>
<source>Points</source>
<translation>Punkte</translation>
</message>
<message>
<source>LAS classes, such as 2,9</source>
<translation>LAS-Klassen, etwa 2,9</translation>
</message>
<message>
<source>By default the ground (2) if the files have any, or else all.</source>
<translation>Standardmässig der Boden (2), falls die Dateien solchen enthalten, sonst alle.</translation>
</message>
<message>
<source>CRS of data that names none</source>
<translation>KBS von Daten, die keines angeben</translation>
</message>
<message>
<source>Columns of text files: east, north, height</source>
<translation>Spalten von Textdateien: Ost, Nord, Höhe</translation>
</message>
<message>
<source>Names or numbers from 1, such as 2,3,4. A fourth is the standard deviation. By default they are recognised, and the log says which were taken.</source>
<translation>Namen oder Nummern ab 1, etwa 2,3,4. Eine vierte ist die Standardabweichung. Standardmässig werden sie erkannt, und das Protokoll nennt die verwendeten.</translation>
</message>
<message>
<source>Or a terrain model file</source>
<translation>Oder eine Geländemodelldatei</translation>
</message>
<message>
<source>terrafit models (*.terrafit)</source>
<translation>terrafit-Modelle (*.terrafit)</translation>
</message>
<message>
<source>Saved by an earlier run. It spares fitting again.</source>
<translation>In einem früheren Lauf gespeichert. Sie erspart eine neue Anpassung.</translation>
</message>
<message>
<source>Cell size, in CRS units (not set: from the point spacing)</source>
<translation>Zellgrösse, in KBS-Einheiten (nicht gesetzt: aus dem Punktabstand)</translation>
</message>
<message>
<source>The grid's edges lie on whole multiples of it. Values stand at cell centres.</source>
<translation>Die Ränder des Gitters liegen auf ganzen Vielfachen davon. Die Werte gelten für die Zellmitten.</translation>
</message>
<message>
<source>Extent</source>
<translation>Ausdehnung</translation>
</message>
<message>
<source>By default, that of the data.</source>
<translation>Standardmässig die der Daten.</translation>
</message>
<message>
<source>Only inside these polygons</source>
<translation>Nur innerhalb dieser Polygone</translation>
</message>
<message>
<source>Greatest distance from a point, in CRS units</source>
<translation>Grösster Abstand von einem Punkt, in KBS-Einheiten</translation>
</message>
<message>
<source>Cells farther from any point stay empty. By default the data's outline and its ordinary voids are filled.</source>
<translation>Zellen, die von jedem Punkt weiter entfernt sind, bleiben leer. Standardmässig werden der Umriss der Daten und ihre gewöhnlichen Lücken gefüllt.</translation>
</message>
<message>
<source>Automatic</source>
<translation>Automatisch</translation>
</message>
<message>
<source>Matérn</source>
<translation>Matérn</translation>
</message>
<message>
<source>Neural network</source>
<translation>Neuronales Netz</translation>
</message>
<message>
<source>Squared exponential</source>
<translation>Quadratisch-exponentiell</translation>
</message>
<message>
<source>Kernel</source>
<translation>Kovarianzfunktion</translation>
</message>
<message>
<source>How heights are alike with distance. Automatic takes the one that best predicts left-out points.</source>
<translation>Wie sich Höhen je nach Abstand ähneln. Automatisch nimmt die Funktion, die ausgelassene Punkte am besten prädiziert.</translation>
</message>
<message>
<source>Flag them</source>
<translation>Markieren</translation>
</message>
<message>
<source>Flag and down-weight them</source>
<translation>Markieren und geringer gewichten</translation>
</message>
<message>
<source>Points that their neighbours contradict</source>
<translation>Punkte, denen ihre Nachbarn widersprechen</translation>
</message>
<message>
<source>Down-weight them if they are errors, but not if they are walls or ditches.</source>
<translation>Gewichten Sie sie geringer, wenn es Fehler sind, nicht aber bei Mauern oder Gräben.</translation>
</message>
<message>
<source>Constant</source>
<translation>Konstante</translation>
</message>
<message>
<source>Plane</source>
<translation>Ebene</translation>
</message>
<message>
<source>Trend</source>
<translation>Trend</translation>
</message>
<message>
<source>Let the kernel and the variance follow the ground</source>
<translation>Kovarianzfunktion und Varianz dem Gelände anpassen</translation>
</message>
<message>
<source>Keeps the uncertainty true on rough and on smooth ground alike.</source>
<translation>Hält die Unsicherheit auf rauem wie auf glattem Gelände zutreffend.</translation>
</message>
<message>
<source>Newton</source>
<translation>Newton</translation>
</message>
<message>
<source>Annealing, then BFGS</source>
<translation>Simulierte Abkühlung, dann BFGS</translation>
</message>
<message>
<source>Annealing</source>
<translation>Simulierte Abkühlung</translation>
</message>
<message>
<source>BFGS</source>
<translation>BFGS</translation>
</message>
<message>
<source>Search for the kernel's parameters</source>
<translation>Suche nach den Parametern der Kovarianzfunktion</translation>
</message>
<message>
<source>Evenly spread</source>
<translation>Gleichmässig verteilt</translation>
</message>
<message>
<source>Random</source>
<translation>Zufällig</translation>
</message>
<message>
<source>Denser on rough ground</source>
<translation>Dichter auf rauem Gelände</translation>
</message>
<message>
<source>Training points: where</source>
<translation>Trainingspunkte: Lage</translation>
</message>
<message>
<source>Training points: how many</source>
<translation>Trainingspunkte: Anzahl</translation>
</message>
<message>
<source>The kernel is fitted on so many, by default thousands. The surface uses all.</source>
<translation>An so viele wird die Kovarianzfunktion angepasst, standardmässig Tausende. Die Oberfläche verwendet alle.</translation>
</message>
<message>
<source>Kernel by hand: Matérn smoothness</source>
<translation>Kovarianz von Hand: Matérn-Glattheit</translation>
</message>
<message>
<source>0.5 is rough and 2.5 smooth.</source>
<translation>0.5 ist rau und 2.5 glatt.</translation>
</message>
<message>
<source>Kernel by hand: standard deviation of the relief</source>
<translation>Kovarianz von Hand: Standardabweichung des Reliefs</translation>
</message>
<message>
<source>Leave it unset to have it fitted.</source>
<translation>Nicht setzen, damit der Wert geschätzt wird.</translation>
</message>
<message>
<source>Kernel by hand: length along the azimuth, in CRS units</source>
<translation>Kovarianz von Hand: Länge längs des Azimuts, in KBS-Einheiten</translation>
</message>
<message>
<source>Kernel by hand: length across the azimuth, in CRS units</source>
<translation>Kovarianz von Hand: Länge quer zum Azimut, in KBS-Einheiten</translation>
</message>
<message>
<source>Kernel by hand: azimuth, in degrees from north</source>
<translation>Kovarianz von Hand: Azimut, in Grad ab Nord</translation>
</message>
<message>
<source>Kernel by hand: bias of the neural network</source>
<translation>Kovarianz von Hand: Bias des neuronalen Netzes</translation>
</message>
<message>
<source>Kernel by hand: standard deviation of the noise</source>
<translation>Kovarianz von Hand: Standardabweichung des Rauschens</translation>
</message>
<message>
<source>Window: neighbours for each place (not set: tiles)</source>
<translation>Fenster: Nachbarn pro Ort (nicht gesetzt: Kacheln)</translation>
</message>
<message>
<source>Predicts each place from its own nearest points. Far slower than tiles, and leaves small steps.</source>
<translation>Prädiziert jeden Ort aus seinen eigenen nächsten Punkten. Viel langsamer als Kacheln, und hinterlässt kleine Stufen.</translation>
</message>
<message>
<source>Window: take every n-th neighbour</source>
<translation>Fenster: jeden n-ten Nachbarn nehmen</translation>
</message>
<message>
<source>Independent check points</source>
<translation>Unabhängige Kontrollpunkte</translation>
</message>
<message>
<source>Check points: height field</source>
<translation>Kontrollpunkte: Höhenfeld</translation>
</message>
<message>
<source>By default the field named as the points' height field, or else their Z.</source>
<translation>Standardmässig das Feld, das wie das Höhenfeld der Punkte heisst, sonst ihr Z.</translation>
</message>
<message>
<source>Check points: standard deviation field</source>
<translation>Kontrollpunkte: Feld der Standardabweichung</translation>
</message>
<message>
<source>By default they are taken to be as noisy as the survey.</source>
<translation>Standardmässig gilt für sie dasselbe Rauschen wie für die Aufnahme.</translation>
</message>
<message>
<source>Check points: name field</source>
<translation>Kontrollpunkte: Namensfeld</translation>
</message>
<message>
<source>Names them in the report. By default they are numbered by row.</source>
<translation>Benennt sie im Bericht. Standardmässig werden sie nach Zeilen nummeriert.</translation>
</message>
<message>
<source>DEM</source>
<translation>DGM</translation>
</message>
<message>
<source>Variance</source>
<translation>Varianz</translation>
</message>
<message>
<source>Flagged points</source>
<translation>Markierte Punkte</translation>
</message>
<message>
<source>Model file</source>
<translation>Modelldatei</translation>
</message>
<message>
<source>Report</source>
<translation>Bericht</translation>
</message>
<message>
<source>HTML files (*.html)</source>
<translation>HTML-Dateien (*.html)</translation>
</message>
<message>
<source>RMSE (leave-one-out)</source>
<translation>RMSE (Leave-one-out)</translation>
</message>
<message>
<source>Share within the 95 % intervals (leave-one-out)</source>
<translation>Anteil innerhalb der 95-%-Intervalle (Leave-one-out)</translation>
</message>
<message>
<source>Standard deviation of the noise</source>
<translation>Standardabweichung des Rauschens</translation>
</message>
<message>
<source>Number of flagged points</source>
<translation>Anzahl markierter Punkte</translation>
</message>
<message>
<source>RMSE at the check points</source>
<translation>RMSE an den Kontrollpunkten</translation>
</message>
<message>
<source>Compare interpolation methods (cross-validation)</source>
<translation>Interpolationsmethoden vergleichen (Kreuzvalidierung)</translation>
</message>
<message>
<source>cross-validation, accuracy, compare, tin, idw, spline, rmse</source>
<translation>kreuzvalidierung, genauigkeit, vergleich, tin, idw, spline, rmse</translation>
</message>
<message>
<source>Shows how well each method does on your own points. A part of them is left out and predicted from the rest, until each has had its turn. Every kernel is scored beside a TIN, inverse distance, a spline and other simple methods.</source>
<translation>Zeigt, wie gut jede Methode mit Ihren eigenen Punkten abschneidet. Ein Teil davon wird ausgelassen und aus den übrigen prädiziert, bis jeder an der Reihe war. Jede Kovarianzfunktion wird neben einem TIN, inverser Distanz, einem Spline und anderen einfachen Methoden bewertet.</translation>
</message>
<message>
<source>Leaving out evenly spread points measures the accuracy between points. Leaving out patches measures how well voids are filled, such as those under buildings.</source>
<translation>Das Auslassen gleichmässig verteilter Punkte misst die Genauigkeit zwischen den Punkten. Das Auslassen von Flächen misst, wie gut Lücken gefüllt werden, etwa unter Gebäuden.</translation>
</message>
<message>
<source>The scores have a row a method: 'rmse' with its spread over the folds ('rmse_sd'), the mean absolute error ('mae'), 'crps', which also rewards a true uncertainty, and the 'coverage' of the 95 % intervals, which should be near 0.95. For the others, lower is better.</source>
<translation>Die Bewertung hat eine Zeile pro Methode: 'rmse' mit seiner Streuung über die Durchgänge ('rmse_sd'), den mittleren absoluten Fehler ('mae'), 'crps', das auch eine zutreffende Unsicherheit belohnt, und die Überdeckung ('coverage') der 95-%-Intervalle, die nahe 0.95 liegen sollte. Bei den übrigen ist kleiner besser.</translation>
</message>
<message>
<source>The points get the 'residual' (measured minus predicted) of the chosen kernel, and 'w', which is that in standard deviations. A large survey is judged on evenly spread parts. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Die Punkte erhalten 'residual' (gemessen minus prädiziert) der gewählten Kovarianzfunktion und 'w', dasselbe in Standardabweichungen. Eine grosse Aufnahme wird an gleichmässig verteilten Teilen beurteilt. Von Linien und Polygonen werden die Stützpunkte verwendet; Linien wirken nicht als Bruchkanten.</translation>
</message>
<message>
<source>Evenly spread points</source>
<translation>Gleichmässig verteilte Punkte</translation>
</message>
<message>
<source>Patches</source>
<translation>Flächen</translation>
</message>
<message>
<source>Leave out</source>
<translation>Auslassen</translation>
</message>
<message>
<source>Number of folds</source>
<translation>Anzahl Durchgänge</translation>
</message>
<message>
<source>Side of a patch, in CRS units (not set: from the point spacing)</source>
<translation>Seitenlänge einer Fläche, in KBS-Einheiten (nicht gesetzt: aus dem Punktabstand)</translation>
</message>
<message>
<source>Residuals</source>
<translation>Residuen</translation>
</message>
<message>
<source>Scores</source>
<translation>Bewertung</translation>
</message>
<message>
<source>RMSE of the chosen kernel</source>
<translation>RMSE der gewählten Kovarianzfunktion</translation>
</message>
<message>
<source>Share within its 95 % intervals</source>
<translation>Anteil innerhalb ihrer 95-%-Intervalle</translation>
</message>
<message>
<source>Heights at points</source>
<translation>Höhen an Punkten</translation>
</message>
<message>
<source>predict, kriging, interpolation, sample, drape, height</source>
<translation>prädiktion, kriging, interpolation, abgreifen, drapieren, höhe</translation>
</message>
<message>
<source>Gives each of your points the ground's height there and how sure it is, straight from the survey points or from a saved terrain model, with no raster between.</source>
<translation>Gibt jedem Ihrer Punkte die dortige Geländehöhe und deren Sicherheit, direkt aus den Messpunkten oder aus einem gespeicherten Geländemodell, ohne Umweg über ein Raster.</translation>
</message>
<message>
<source>'z_pred' is the height. 'z_var' is its variance: the ground lies within twice its square root 19 times in 20. 'z_var_obs' adds the noise of a measurement: use it to judge whether a new measurement there agrees with the survey.</source>
<translation>'z_pred' ist die Höhe. 'z_var' ist ihre Varianz: Das Gelände liegt in 19 von 20 Fällen innerhalb des Doppelten ihrer Quadratwurzel. 'z_var_obs' enthält zusätzlich das Rauschen einer Messung: Beurteilen Sie damit, ob eine neue Messung dort zur Aufnahme passt.</translation>
</message>
<message>
<source>Of survey lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Von Linien und Polygonen werden die Stützpunkte verwendet; Linien wirken nicht als Bruchkanten.</translation>
</message>
<message>
<source>Points that need a height</source>
<translation>Punkte, die eine Höhe brauchen</translation>
</message>
<message>
<source>Predicted heights</source>
<translation>Prädizierte Höhen</translation>
</message>
<message>
<source>Possible terrains (conditional simulation)</source>
<translation>Mögliche Gelände (bedingte Simulation)</translation>
</message>
<message>
<source>simulation, realisation, monte carlo, uncertainty, dem</source>
<translation>simulation, realisierung, monte carlo, unsicherheit, dem, dgm</translation>
</message>
<message>
<source>Draws terrains that all fit the survey, a band each. A DEM is smoother than the real ground between its points; these are as rough as the ground, and over many of them the mean and the variance are those of the DEM.</source>
<translation>Erzeugt Gelände, die alle zur Aufnahme passen, je eines pro Kanal. Ein DGM ist zwischen seinen Punkten glatter als das wirkliche Gelände; diese sind ebenso rau wie das Gelände, und über viele von ihnen sind Mittel und Varianz die des DGM.</translation>
</message>
<message>
<source>Run a flood, visibility or slope analysis on each band, and the spread of the answers shows how far the survey settles the question.</source>
<translation>Rechnen Sie eine Überflutungs-, Sichtbarkeits- oder Neigungsanalyse auf jedem Kanal: Die Streuung der Antworten zeigt, wie weit die Aufnahme die Frage klärt.</translation>
</message>
<message>
<source>The same seed gives the same terrains, at any extent and cell size. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Derselbe Startwert ergibt dieselben Gelände, bei jeder Ausdehnung und Zellgrösse. Von Linien und Polygonen werden die Stützpunkte verwendet; Linien wirken nicht als Bruchkanten.</translation>
</message>
<message>
<source>Number of terrains</source>
<translation>Anzahl Gelände</translation>
</message>
<message>
<source>Possible terrains</source>
<translation>Mögliche Gelände</translation>
</message>
<message>
<source>Add a survey to a terrain model</source>
<translation>Aufnahme zu einem Geländemodell hinzufügen</translation>
</message>
<message>
<source>update, merge, fuse, model, survey</source>
<translation>nachführen, aktualisieren, zusammenführen, modell, aufnahme</translation>
</message>
<message>
<source>Adds the points of a later survey of the same, unchanged ground to a saved terrain model. Each survey counts by its own noise, which is found from its points unless a field gives it.</source>
<translation>Fügt einem gespeicherten Geländemodell die Punkte einer späteren Aufnahme desselben, unveränderten Geländes hinzu. Jede Aufnahme zählt gemäss ihrem eigenen Rauschen, das aus ihren Punkten bestimmt wird, sofern kein Feld es angibt.</translation>
</message>
<message>
<source>The kernel stays as it was, unless you ask to fit it again. Do so if the new points cover other ground, or are much denser.</source>
<translation>Die Kovarianzfunktion bleibt unverändert, ausser Sie lassen sie neu anpassen. Tun Sie das, wenn die neuen Punkte anderes Gelände abdecken oder viel dichter sind.</translation>
</message>
<message>
<source>Make a DEM of the new model file with 'Terrain model (DEM) from points'. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Erstellen Sie aus der neuen Modelldatei ein DGM mit «Geländemodell (DGM) aus Punkten». Von Linien und Polygonen werden die Stützpunkte verwendet; Linien wirken nicht als Bruchkanten.</translation>
</message>
<message>
<source>Terrain model file</source>
<translation>Geländemodelldatei</translation>
</message>
<message>
<source>Later survey</source>
<translation>Spätere Aufnahme</translation>
</message>
<message>
<source>Fit the kernel again, on all points</source>
<translation>Kovarianzfunktion an alle Punkte neu anpassen</translation>
</message>
<message>
<source>Updated model file</source>
<translation>Nachgeführte Modelldatei</translation>
</message>
<message>
<source>Distortion between two frames</source>
<translation>Verzerrung zwischen zwei Bezugsrahmen</translation>
</message>
<message>
<source>helmert, collocation, control points, rubber sheeting, cadastre, datum, lv03, lv95</source>
<translation>helmert, kollokation, passpunkte, entzerrung, kataster, datum, lv03, lv95</translation>
</message>
<message>
<source>Finds where an old reference frame is distorted, from control points known in the old and in the new frame. Choose the points in the old frame, say where their new coordinates are (two fields, or a second layer with the same ids), and press Run.</source>
<translation>Findet anhand von Passpunkten, die im alten und im neuen Rahmen bekannt sind, wo ein alter Bezugsrahmen verzerrt ist. Wählen Sie die Punkte im alten Rahmen, geben Sie an, wo ihre neuen Koordinaten stehen (zwei Felder oder ein zweiter Layer mit denselben IDs), und starten Sie.</translation>
</message>
<message>
<source>What a Helmert transformation leaves at each point (res) is split into the distortion that neighbours share (signal) and the point's own error (noise). 'loo' is the point's error when it is predicted from the others, and 'w' that in standard deviations. Above 3.7 it is an outlier.</source>
<translation>Die Restklaffe einer Helmert-Transformation in jedem Punkt (res) wird aufgeteilt in die Verzerrung, die Nachbarn gemeinsam haben (signal), und den eigenen Fehler des Punkts (noise). 'loo' ist der Fehler des Punkts, wenn er aus den anderen prädiziert wird, und 'w' dasselbe in Standardabweichungen. Über 3.7 ist er ein Ausreisser.</translation>
</message>
<message>
<source>The derivative map, in mm/km, is high where the old network is under tension. To drape a map over it, choose it as the terrain of a 3D map view; the report suggests a vertical scale. The accuracy map is the standard deviation of one transformed coordinate.</source>
<translation>Die Karte der Ableitung, in mm/km, ist dort hoch, wo das alte Netz Spannungen hat. Um eine Karte darüberzulegen, wählen Sie sie als Gelände einer 3D-Kartenansicht; der Bericht schlägt eine Überhöhung vor. Die Genauigkeitskarte ist die Standardabweichung einer transformierten Koordinate.</translation>
</message>
<message>
<source>Save the model file to find floes, lay out triangles and transform layers with it.</source>
<translation>Speichern Sie die Modelldatei, um damit Schollen zu finden, Dreiecke zu bilden und Layer zu transformieren.</translation>
</message>
<message>
<source>Control points in the old frame</source>
<translation>Passpunkte im alten Rahmen</translation>
</message>
<message>
<source>Field with east in the new frame</source>
<translation>Feld mit Ost im neuen Rahmen</translation>
</message>
<message>
<source>Field with north in the new frame</source>
<translation>Feld mit Nord im neuen Rahmen</translation>
</message>
<message>
<source>Or the same points in the new frame</source>
<translation>Oder dieselben Punkte im neuen Rahmen</translation>
</message>
<message>
<source>Field with the points' ids</source>
<translation>Feld mit den IDs der Punkte</translation>
</message>
<message>
<source>CRS of the new frame</source>
<translation>KBS des neuen Rahmens</translation>
</message>
<message>
<source>Ids to exclude, separated by commas</source>
<translation>Auszuschliessende IDs, durch Kommas getrennt</translation>
</message>
<message>
<source>Independent check points, old frame</source>
<translation>Unabhängige Kontrollpunkte, alter Rahmen</translation>
</message>
<message>
<source>Fit only inside these polygons</source>
<translation>Nur innerhalb dieser Polygone anpassen</translation>
</message>
<message>
<source>Pass exactly through the control points</source>
<translation>Exakt durch die Passpunkte gehen</translation>
</message>
<message>
<source>Similarity (Helmert)</source>
<translation>Ähnlichkeit (Helmert)</translation>
</message>
<message>
<source>Affine</source>
<translation>Affin</translation>
</message>
<message>
<source>Rigid</source>
<translation>Starr</translation>
</message>
<message>
<source>Translation</source>
<translation>Translation</translation>
</message>
<message>
<source>None</source>
<translation>Ohne</translation>
</message>
<message>
<source>Either way they have no say in the basis function or in alpha.</source>
<translation>In beiden Fällen beeinflussen sie weder die Basisfunktion noch Alpha.</translation>
</message>
<message>
<source>Linear B-spline</source>
<translation>Linearer B-Spline</translation>
</message>
<message>
<source>Quadratic B-spline</source>
<translation>Quadratischer B-Spline</translation>
</message>
<message>
<source>Cubic B-spline</source>
<translation>Kubischer B-Spline</translation>
</message>
<message>
<source>Gaussian</source>
<translation>Gauss</translation>
</message>
<message>
<source>Multiquadric</source>
<translation>Multiquadrik</translation>
</message>
<message>
<source>Basis function of the signal</source>
<translation>Basisfunktion des Signals</translation>
</message>
<message>
<source>Automatic takes a Matérn function of one or two scales, which predicts best.</source>
<translation>Automatisch nimmt eine Matérn-Funktion mit einer oder zwei Skalen, die am besten prädiziert.</translation>
</message>
<message>
<source>Width of the basis function, in CRS units (metres for degrees)</source>
<translation>Breite der Basisfunktion, in KBS-Einheiten (Meter bei Grad)</translation>
</message>
<message>
<source>The distance at which a B-spline reaches zero, a Gaussian's standard deviation, or a Matérn's length. Leave it unset to have it fitted.</source>
<translation>Der Abstand, bei dem ein B-Spline null erreicht, die Standardabweichung einer Gauss-Funktion oder die Länge einer Matérn-Funktion. Nicht setzen, damit der Wert geschätzt wird.</translation>
</message>
<message>
<source>GCV</source>
<translation>GCV</translation>
</message>
<message>
<source>Cross-validation</source>
<translation>Kreuzvalidierung</translation>
</message>
<message>
<source>L-curve curvature</source>
<translation>Krümmung der L-Kurve</translation>
</message>
<message>
<source>L-curve distance</source>
<translation>Abstand der L-Kurve</translation>
</message>
<message>
<source>Morozov</source>
<translation>Morozov</translation>
</message>
<message>
<source>Manual</source>
<translation>Manuell</translation>
</message>
<message>
<source>How to choose alpha, the ratio of noise to signal</source>
<translation>Wahl von Alpha, dem Verhältnis von Rauschen zu Signal</translation>
</message>
<message>
<source>Automatic is restricted maximum likelihood. Morozov needs the noise's size.</source>
<translation>Automatisch ist die restringierte Maximum-Likelihood-Methode. Morozov braucht die Grösse des Rauschens.</translation>
</message>
<message>
<source>Alpha, if chosen manually</source>
<translation>Alpha, bei manueller Wahl</translation>
</message>
<message>
<source>The noise's variance over the signal's. Larger is smoother.</source>
<translation>Die Varianz des Rauschens geteilt durch die des Signals. Grösser ist glatter.</translation>
</message>
<message>
<source>Field with each point's standard deviation</source>
<translation>Feld mit der Standardabweichung jedes Punkts</translation>
</message>
<message>
<source>Of one coordinate difference. By default it is estimated.</source>
<translation>Einer Koordinatendifferenz. Standardmässig wird sie geschätzt.</translation>
</message>
<message>
<source>Or one for all points</source>
<translation>Oder eine für alle Punkte</translation>
</message>
<message>
<source>Id field of the new frame's layer</source>
<translation>ID-Feld des Layers im neuen Rahmen</translation>
</message>
<message>
<source>By default the field of the same name as in the control points.</source>
<translation>Standardmässig das gleichnamige Feld wie bei den Passpunkten.</translation>
</message>
<message>
<source>Check points: field with new east</source>
<translation>Kontrollpunkte: Feld mit neuem Ost</translation>
</message>
<message>
<source>Check points: field with new north</source>
<translation>Kontrollpunkte: Feld mit neuem Nord</translation>
</message>
<message>
<source>Square the derivative, to bring out its ridges</source>
<translation>Ableitung quadrieren, um ihre Grate hervorzuheben</translation>
</message>
<message>
<source>Residual, signal and noise</source>
<translation>Restklaffe, Signal und Rauschen</translation>
</message>
<message>
<source>Signal on a grid</source>
<translation>Signal auf einem Gitter</translation>
</message>
<message>
<source>Derivative of the signal</source>
<translation>Ableitung des Signals</translation>
</message>
<message>
<source>Accuracy</source>
<translation>Genauigkeit</translation>
</message>
<message>
<source>Check points' errors</source>
<translation>Fehler der Kontrollpunkte</translation>
</message>
<message>
<source>RMSE (leave-one-out, 2D)</source>
<translation>RMSE (Leave-one-out, 2D)</translation>
</message>
<message>
<source>Standard deviation of the noise, in one coordinate</source>
<translation>Standardabweichung des Rauschens, in einer Koordinate</translation>
</message>
<message>
<source>Share within the 95 % circles (leave-one-out)</source>
<translation>Anteil innerhalb der 95-%-Kreise (Leave-one-out)</translation>
</message>
<message>
<source>Number of outliers</source>
<translation>Anzahl Ausreisser</translation>
</message>
<message>
<source>RMSE at the check points (2D)</source>
<translation>RMSE an den Kontrollpunkten (2D)</translation>
</message>
<message>
<source>Floes: regions of like distortion</source>
<translation>Schollen: Gebiete gleicher Verzerrung</translation>
</message>
<message>
<source>schollen, regions, blocks, distortion, segmentation, cadastre, landslide</source>
<translation>schollen, gebiete, blöcke, verzerrung, segmentierung, kataster, rutschung</translation>
</message>
<message>
<source>Divides a distortion model's area into floes: regions that are shifted as one. Their borders follow the ridges of the derivative map, where the old network is under tension. The model file comes from 'Distortion between two frames' or from 'Movement of marked points'.</source>
<translation>Teilt das Gebiet eines Verzerrungsmodells in Schollen: Gebiete, die als Ganzes verschoben sind. Ihre Grenzen folgen den Graten der Ableitungskarte, wo das alte Netz Spannungen hat. Die Modelldatei stammt aus «Verzerrung zwischen zwei Bezugsrahmen» oder aus «Bewegung vermarkter Punkte».</translation>
</message>
<message>
<source>Each polygon has the mean of the signal's smooth part (shift_x, shift_y, and their length shift), how far the signal departs from that (spread), its area, and its number of control points. The shifts are those left after the trend.</source>
<translation>Jedes Polygon hat das Mittel des glatten Signalanteils (shift_x, shift_y und deren Länge shift), die Abweichung des Signals davon (spread), seine Fläche und die Anzahl seiner Passpunkte. Die Verschiebungen sind jene nach Abzug des Trends.</translation>
</message>
<message>
<source>A larger threshold gives fewer floes. The log states the one that was used.</source>
<translation>Ein grösserer Schwellenwert ergibt weniger Schollen. Das Protokoll nennt den verwendeten.</translation>
</message>
<message>
<source>Distortion model file</source>
<translation>Datei des Verzerrungsmodells</translation>
</message>
<message>
<source>Least difference in shift between floes (not set: from the model)</source>
<translation>Kleinster Unterschied der Verschiebung zwischen Schollen (nicht gesetzt: aus dem Modell)</translation>
</message>
<message>
<source>A length in the units of the new frame, or in metres if that is in degrees. By default a little more than the model's own error.</source>
<translation>Eine Länge in den Einheiten des neuen Rahmens, oder in Metern, falls dieser in Grad ist. Standardmässig etwas mehr als der eigene Fehler des Modells.</translation>
</message>
<message>
<source>Floes</source>
<translation>Schollen</translation>
</message>
<message>
<source>Number of floes</source>
<translation>Anzahl Schollen</translation>
</message>
<message>
<source>Lay out triangles</source>
<translation>Dreiecke bilden</translation>
</message>
<message>
<source>mesh, triangulation, tinshift, fineltra, strain, ellipse, cadastre</source>
<translation>dreiecksvermaschung, triangulation, tinshift, fineltra, verzerrung, ellipse, kataster</translation>
</message>
<message>
<source>Turns a distortion model into a mesh of few, well-shaped triangles, with an affine transformation in each. The mesh stays within the tolerance of the model everywhere, not only at its vertices.</source>
<translation>Macht aus einem Verzerrungsmodell eine Vermaschung aus wenigen, gut geformten Dreiecken mit je einer affinen Transformation. Die Vermaschung bleibt überall innerhalb der Toleranz zum Modell, nicht nur in ihren Eckpunkten.</translation>
</message>
<message>
<source>With control points as the only vertices that may be impossible. The triangles that miss the tolerance are then red on the map, and listed in the log.</source>
<translation>Mit Passpunkten als einzigen Eckpunkten kann das unmöglich sein. Dreiecke, welche die Toleranz verfehlen, sind dann auf der Karte rot und im Protokoll aufgeführt.</translation>
</message>
<message>
<source>Each triangle has its largest error, its scale and strain in ppm (mm/km), and its clockwise rotation in arc seconds. Its ellipse shows, exaggerated, what becomes of a circle. Use the model file to transform data, or export it for other programs.</source>
<translation>Jedes Dreieck hat seinen grössten Fehler, Massstab und Verzerrung in ppm (mm/km) und seine Drehung im Uhrzeigersinn in Bogensekunden. Seine Ellipse zeigt übertrieben, was aus einem Kreis wird. Transformieren Sie mit der Modelldatei Daten, oder exportieren Sie sie für andere Programme.</translation>
</message>
<message>
<source>Tolerance (empty: from the model's accuracy)</source>
<translation>Toleranz (leer: aus der Genauigkeit des Modells)</translation>
</message>
<message>
<source>The largest distance from the model, in the new frame's unit, or in metres if that is degrees. By default up to a quarter of the model's own error.</source>
<translation>Der grösste Abstand vom Modell, in der Einheit des neuen Rahmens, oder in Metern, falls diese Grad ist. Standardmässig bis zu einem Viertel des eigenen Fehlers des Modells.</translation>
</message>
<message>
<source>the whole signal</source>
<translation>dem ganzen Signal</translation>
</message>
<message>
<source>its smooth part</source>
<translation>seinem glatten Anteil</translation>
</message>
<message>
<source>Follow</source>
<translation>Die Dreiecke folgen</translation>
</message>
<message>
<source>The whole signal is more accurate. Its smooth part needs fewer triangles.</source>
<translation>Das ganze Signal ist genauer. Sein glatter Anteil braucht weniger Dreiecke.</translation>
</message>
<message>
<source>Distortion model</source>
<translation>Verzerrungsmodell</translation>
</message>
<message>
<source>anywhere</source>
<translation>überall</translation>
</message>
<message>
<source>control points only</source>
<translation>nur Passpunkte</translation>
</message>
<message>
<source>Vertices</source>
<translation>Eckpunkte</translation>
</message>
<message>
<source>Triangles</source>
<translation>Dreiecke</translation>
</message>
<message>
<source>Deformation ellipses</source>
<translation>Verzerrungsellipsen</translation>
</message>
<message>
<source>Mesh as a model file</source>
<translation>Vermaschung als Modelldatei</translation>
</message>
<message>
<source>Number of triangles</source>
<translation>Anzahl Dreiecke</translation>
</message>
<message>
<source>Number of vertices</source>
<translation>Anzahl Eckpunkte</translation>
</message>
<message>
<source>Largest distance from the model</source>
<translation>Grösster Abstand vom Modell</translation>
</message>
<message>
<source>Number of triangles that miss the tolerance</source>
<translation>Anzahl Dreiecke, welche die Toleranz verfehlen</translation>
</message>
<message>
<source>Transform a vector layer</source>
<translation>Vektorlayer transformieren</translation>
</message>
<message>
<source>rubber sheet, cadastre, tinshift, fineltra, lv03, lv95, registration</source>
<translation>entzerrung, kataster, tinshift, fineltra, lv03, lv95, registrierung</translation>
</message>
<message>
<source>Moves every vertex of a layer of any geometry type into another frame. Attributes, Z, M and arcs stay; a registration moves Z too. Polygons that shared a boundary still do, and the log gives the largest change of an area.</source>
<translation>Überführt jeden Stützpunkt eines Layers beliebigen Geometrietyps in einen anderen Rahmen. Attribute, Z, M und Kreisbögen bleiben erhalten; eine Registrierung verschiebt auch Z. Polygone mit gemeinsamer Grenze behalten diese, und das Protokoll nennt die grösste Flächenänderung.</translation>
</message>
<message>
<source>Where the model knows its accuracy, points get sigma_x and sigma_y: the standard deviations of the difference from a new measurement of that point.</source>
<translation>Wo das Modell seine Genauigkeit kennt, erhalten Punkte sigma_x und sigma_y: die Standardabweichungen der Differenz zu einer neuen Messung dieses Punkts.</translation>
</message>
<message>
<source>A feature is outside the valid area if any of its vertices is. Those that are left out go, unchanged, to the rejected features.</source>
<translation>Ein Objekt liegt ausserhalb des Gültigkeitsbereichs, wenn einer seiner Stützpunkte ausserhalb liegt. Ausgelassene Objekte kommen unverändert zu den abgewiesenen.</translation>
</message>
<message>
<source>Layer</source>
<translation>Layer</translation>
</message>
<message>
<source>Transformation</source>
<translation>Transformation</translation>
</message>
<message>
<source>Transformations (*.terrafit *.json *.dat *.DAT);;All files (*)</source>
<translation>Transformationen (*.terrafit *.json *.dat *.DAT);;Alle Dateien (*)</translation>
</message>
<message>
<source>A distortion model, a mesh or a registration; or a PROJ tinshift or FINELTRA file.</source>
<translation>Ein Verzerrungsmodell, eine Vermaschung oder eine Registrierung; oder eine PROJ-tinshift- oder FINELTRA-Datei.</translation>
</message>
<message>
<source>Inverse: from the new frame back to the old</source>
<translation>Invers: vom neuen Rahmen zurück in den alten</translation>
</message>
<message>
<source>stop</source>
<translation>abbrechen</translation>
</message>
<message>
<source>trend only</source>
<translation>nur Trend</translation>
</message>
<message>
<source>leave out</source>
<translation>auslassen</translation>
</message>
<message>
<source>Outside the valid area</source>
<translation>Ausserhalb des Gültigkeitsbereichs</translation>
</message>
<message>
<source>The trend knows nothing of local distortion, so there is a step at the edge.</source>
<translation>Der Trend kennt keine lokale Verzerrung, daher entsteht am Rand ein Sprung.</translation>
</message>
<message>
<source>Add a vertex where a polygon's corner lies on a neighbour's edge</source>
<translation>Stützpunkt einfügen, wo die Ecke eines Polygons auf der Kante eines Nachbarn liegt</translation>
</message>
<message>
<source>Without it, a hairline gap or overlap opens there.</source>
<translation>Sonst entsteht dort eine haarfeine Lücke oder Überlappung.</translation>
</message>
<message>
<source>CRS of the old frame</source>
<translation>KBS des alten Rahmens</translation>
</message>
<message>
<source>Where the transformation's file names none, or a wrong one.</source>
<translation>Falls die Datei der Transformation keines oder ein falsches angibt.</translation>
</message>
<message>
<source>Transformed</source>
<translation>Transformiert</translation>
</message>
<message>
<source>Rejected</source>
<translation>Abgewiesen</translation>
</message>
<message>
<source>Features written</source>
<translation>Geschriebene Objekte</translation>
</message>
<message>
<source>Features outside the valid area</source>
<translation>Objekte ausserhalb des Gültigkeitsbereichs</translation>
</message>
<message>
<source>Largest change of a polygon's area</source>
<translation>Grösste Flächenänderung eines Polygons</translation>
</message>
<message>
<source>Transform a raster</source>
<translation>Raster transformieren</translation>
</message>
<message>
<source>warp, orthophoto, dem, dsm, lv03, lv95, registration</source>
<translation>entzerren, orthofoto, dem, dgm, dom, lv03, lv95, registrierung</translation>
</message>
<message>
<source>Resamples a raster into another frame, with its cell size, bands, type and colours. Cells outside the transformation's valid area are left empty by default, and counted in the log.</source>
<translation>Rechnet ein Raster in einen anderen Rahmen um, mit seiner Zellgrösse, seinen Kanälen, seinem Typ und seinen Farben. Zellen ausserhalb des Gültigkeitsbereichs der Transformation bleiben standardmässig leer und werden im Protokoll gezählt.</translation>
</message>
<message>
<source>Automatic resampling takes the nearest cell for a single band of whole numbers, which may be classes, and is bilinear otherwise.</source>
<translation>Die automatische Abtastung nimmt bei einem einzelnen Kanal ganzer Zahlen, die Klassen sein können, die nächste Zelle und ist sonst bilinear.</translation>
</message>
<message>
<source>A registration moves heights too. A single band is then taken as heights, unless it holds bytes or has a palette; turn that off under Advanced for other quantities.</source>
<translation>Eine Registrierung verschiebt auch Höhen. Ein einzelner Kanal gilt dann als Höhen, ausser er enthält Bytes oder hat eine Palette; schalten Sie das für andere Grössen in den fortgeschrittenen Parametern aus.</translation>
</message>
<message>
<source>Raster</source>
<translation>Raster</translation>
</message>
<message>
<source>nearest neighbour</source>
<translation>nächster Nachbar</translation>
</message>
<message>
<source>bilinear</source>
<translation>bilinear</translation>
</message>
<message>
<source>cubic</source>
<translation>kubisch</translation>
</message>
<message>
<source>automatic</source>
<translation>automatisch</translation>
</message>
<message>
<source>Resampling</source>
<translation>Abtastung</translation>
</message>
<message>
<source>A single band holds heights</source>
<translation>Ein einzelner Kanal enthält Höhen</translation>
</message>
<message>
<source>Transformed raster</source>
<translation>Transformiertes Raster</translation>
</message>
<message>
<source>Transform a file</source>
<translation>Datei transformieren</translation>
</message>
<message>
<source>ltop, koo, geopackage, las, laz, xyz, csv, lv03, lv95, registration</source>
<translation>ltop, koo, geopackage, las, laz, xyz, csv, lv03, lv95, registrierung</translation>
</message>
<message>
<source>Copies a file with new coordinates and all else unchanged: an LTOP .koo file, a whole GeoPackage with all its vector layers, a LAS or LAZ point cloud, or XYZ or CSV text. Give the output the same extension.</source>
<translation>Kopiert eine Datei mit neuen Koordinaten und sonst unverändert: eine LTOP-Datei (.koo), ein ganzes GeoPackage mit allen Vektorlayern, eine LAS- oder LAZ-Punktwolke oder XYZ- oder CSV-Text. Geben Sie der Ausgabe dieselbe Endung.</translation>
</message>
<message>
<source>A GeoPackage keeps its feature ids, attributes, tables, styles and relations. Points and features that are left out are counted in the log. A registration moves heights too, except in LTOP files.</source>
<translation>Ein GeoPackage behält seine Objekt-IDs, Attribute, Tabellen, Stile und Beziehungen. Ausgelassene Punkte und Objekte werden im Protokoll gezählt. Eine Registrierung verschiebt auch Höhen, ausser in LTOP-Dateien.</translation>
</message>
<message>
<source>File</source>
<translation>Datei</translation>
</message>
<message>
<source>Points and layers (*.gpkg *.koo *.KOO *.las *.laz *.csv *.xyz *.txt);;All (*)</source>
<translation>Punkte und Layer (*.gpkg *.koo *.KOO *.las *.laz *.csv *.xyz *.txt);;Alle (*)</translation>
</message>
<message>
<source>Columns of a text file</source>
<translation>Spalten einer Textdatei</translation>
</message>
<message>
<source>East, north and height, by name or number, such as E,N,H or 2,3. Empty: recognised from the header.</source>
<translation>Ost, Nord und Höhe, mit Name oder Nummer, etwa E,N,H oder 2,3. Leer: aus der Kopfzeile erkannt.</translation>
</message>
<message>
<source>Transformed file</source>
<translation>Transformierte Datei</translation>
</message>
<message>
<source>All files (*)</source>
<translation>Alle Dateien (*)</translation>
</message>
<message>
<source>Points or features written</source>
<translation>Geschriebene Punkte oder Objekte</translation>
</message>
<message>
<source>Points or features outside the valid area</source>
<translation>Punkte oder Objekte ausserhalb des Gültigkeitsbereichs</translation>
</message>
<message>
<source>Export a transformation</source>
<translation>Transformation exportieren</translation>
</message>
<message>
<source>tinshift, ntv2, gsb, fineltra, proj, grid shift</source>
<translation>tinshift, ntv2, gsb, fineltra, proj, verschiebungsgitter</translation>
</message>
<message>
<source>Writes a distortion model or a mesh for programs that do not have terrafit.</source>
<translation>Schreibt ein Verzerrungsmodell oder eine Vermaschung für Programme ohne terrafit.</translation>
</message>
<message>
<source>PROJ tinshift (.json) and FINELTRA (.dat) hold triangles. A mesh keeps its own, and a distortion model first gets a mesh within the tolerance. NTv2 (.gsb) is a grid of shifts in longitude and latitude, made fine enough for the tolerance; it needs the CRS of both frames.</source>
<translation>PROJ tinshift (.json) und FINELTRA (.dat) enthalten Dreiecke. Eine Vermaschung behält ihre eigenen, und ein Verzerrungsmodell erhält zuerst eine Vermaschung innerhalb der Toleranz. NTv2 (.gsb) ist ein Gitter von Verschiebungen in Länge und Breite, fein genug für die Toleranz; es braucht das KBS beider Rahmen.</translation>
</message>
<message>
<source>The log gives a PROJ string that applies the file, east first. The manual's page on transformations shows how to make it QGIS's own transformation between the two CRSs.</source>
<translation>Das Protokoll nennt eine PROJ-Zeichenkette, welche die Datei anwendet, mit Ost zuerst. Die Seite des Handbuchs über Transformationen zeigt, wie sie zur Transformation von QGIS zwischen den beiden KBS wird.</translation>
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
<translation>Format</translation>
</message>
<message>
<source>Exported file</source>
<translation>Exportierte Datei</translation>
</message>
<message>
<source>PROJ string</source>
<translation>PROJ-Zeichenkette</translation>
</message>
<message>
<source>Import triangles</source>
<translation>Dreiecke importieren</translation>
</message>
<message>
<source>mesh, tinshift, fineltra, chenyx06, strain, ellipse</source>
<translation>dreiecksvermaschung, tinshift, fineltra, chenyx06, verzerrung, ellipse</translation>
</message>
<message>
<source>Reads a PROJ tinshift file or a FINELTRA file, and keeps its triangles exactly as they are. They are drawn in the old frame, each with its scale and strain in ppm (mm/km), its clockwise rotation in arc seconds, and its deformation ellipse.</source>
<translation>Liest eine PROJ-tinshift- oder FINELTRA-Datei und behält ihre Dreiecke genau bei. Sie werden im alten Rahmen gezeichnet, jedes mit Massstab und Verzerrung in ppm (mm/km), seiner Drehung im Uhrzeigersinn in Bogensekunden und seiner Verzerrungsellipse.</translation>
</message>
<message>
<source>FINELTRA files name no CRS. Switzerland's LV03 and LV95 are recognised by their numbers; for other frames, give the CRSs here.</source>
<translation>FINELTRA-Dateien nennen kein KBS. LV03 und LV95 der Schweiz werden an ihren Zahlen erkannt; für andere Rahmen geben Sie die KBS hier an.</translation>
</message>
<message>
<source>To transform data you need not import the file: the transform algorithms read it directly.</source>
<translation>Zum Transformieren von Daten müssen Sie die Datei nicht importieren: Die Transformationsalgorithmen lesen sie direkt.</translation>
</message>
<message>
<source>Tinshift or FINELTRA file</source>
<translation>Tinshift- oder FINELTRA-Datei</translation>
</message>
<message>
<source>Registration</source>
<translation>Registrierung</translation>
</message>
<message>
<source>Register one survey on another</source>
<translation>Eine Aufnahme auf eine andere registrieren</translation>
</message>
<message>
<source>icp, align, co-registration, drone, uav, lidar, point cloud, dsm, doming, nonrigid</source>
<translation>icp, ausrichten, koregistrierung, drohne, uav, lidar, punktwolke, dom, wölbung, nicht starr</translation>
</message>
<message>
<source>Lays the moving survey on the fixed one: removes its shift, tilt and turn and, if the data show one, a smooth bend such as the dome of a drone survey. Choose a layer or files (LAS, LAZ, text, a DSM raster) for each and press Run. They must overlap, but may start many point spacings and some degrees apart.</source>
<translation>Legt die bewegliche Aufnahme auf die feste: entfernt ihre Verschiebung, Kippung und Drehung und, falls die Daten eine zeigen, eine glatte Verbiegung wie die Wölbung einer Drohnenaufnahme. Wählen Sie für jede einen Layer oder Dateien (LAS, LAZ, Text, ein DOM-Raster) und starten Sie. Sie müssen sich überlappen, dürfen aber anfangs viele Punktabstände und einige Grad auseinanderliegen.</translation>
</message>
<message>
<source>The fit uses the ground points of LAS and LAZ files, and then every point is moved, with its attributes. For a large cloud, skip the layer and write a LAZ file. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Die Anpassung verwendet die Bodenpunkte von LAS- und LAZ-Dateien; danach wird jeder Punkt mit seinen Attributen verschoben. Überspringen Sie bei einer grossen Punktwolke den Layer und schreiben Sie eine LAZ-Datei. Von Linien und Polygonen werden die Stützpunkte verwendet; Linien wirken nicht als Bruchkanten.</translation>
</message>
<message>
<source>Ground that has really changed, such as a landslide, is found and left out of the fit, so the change stays. Gentle change as wide as half the site cannot be told from a bend: if you expect that, draw polygons on the ground that is stable.</source>
<translation>Wirklich verändertes Gelände, etwa eine Rutschung, wird erkannt und aus der Anpassung ausgelassen, sodass die Veränderung erhalten bleibt. Eine sanfte Veränderung über das halbe Gebiet ist von einer Verbiegung nicht zu unterscheiden: Wenn Sie eine solche erwarten, zeichnen Sie Polygone auf das stabile Gelände.</translation>
</message>
<message>
<source>The vectors hold the shift (dx, dy, dz) and its standard deviations. Flat ground fixes no horizontal shift, and they then say so. The model file moves other layers, rasters and files in the same way, and carries the uncertainty into a change between two surveys.</source>
<translation>Die Vektoren enthalten die Verschiebung (dx, dy, dz) und ihre Standardabweichungen. Flaches Gelände bestimmt keine horizontale Verschiebung, und sie zeigen das dann an. Die Modelldatei verschiebt andere Layer, Raster und Dateien auf dieselbe Weise und überträgt die Unsicherheit in die Veränderung zwischen zwei Aufnahmen.</translation>
</message>
<message>
<source>Fixed survey</source>
<translation>Feste Aufnahme</translation>
</message>
<message>
<source>Moving survey</source>
<translation>Bewegliche Aufnahme</translation>
</message>
<message>
<source>Height field of both layers</source>
<translation>Höhenfeld beider Layer</translation>
</message>
<message>
<source>Taken for a survey whose own field is left empty.</source>
<translation>Gilt für eine Aufnahme, deren eigenes Feld leer bleibt.</translation>
</message>
<message>
<source>Standard deviation field of both</source>
<translation>Feld der Standardabweichung beider Layer</translation>
</message>
<message>
<source>rigid</source>
<translation>starr</translation>
</message>
<message>
<source>nonrigid</source>
<translation>nicht starr</translation>
</message>
<message>
<source>Kind of motion</source>
<translation>Art der Bewegung</translation>
</message>
<message>
<source>Automatic adds a bend only if the data clearly show one.</source>
<translation>Automatisch fügt eine Verbiegung nur hinzu, wenn die Daten sie deutlich zeigen.</translation>
</message>
<message>
<source>Stable ground</source>
<translation>Stabiles Gelände</translation>
</message>
<message>
<source>Drawn on the fixed survey. Only the ground inside is fitted on.</source>
<translation>Auf der festen Aufnahme gezeichnet. Nur das Gelände darin dient der Anpassung.</translation>
</message>
<message>
<source>windowed likelihood</source>
<translation>Likelihood in Fenstern</translation>
</message>
<message>
<source>Method</source>
<translation>Methode</translation>
</message>
<message>
<source>The windowed likelihood of Wiens et al. (2021) is slower and less accurate.</source>
<translation>Die Likelihood in Fenstern nach Wiens et al. (2021) ist langsamer und weniger genau.</translation>
</message>
<message>
<source>Windows: number along the longer side</source>
<translation>Fenster: Anzahl entlang der längeren Seite</translation>
</message>
<message>
<source>Not set: from the data.</source>
<translation>Nicht gesetzt: aus den Daten.</translation>
</message>
<message>
<source>Windows: overlap, as a share</source>
<translation>Fenster: Überlappung, als Anteil</translation>
</message>
<message>
<source>Windows: points of each survey</source>
<translation>Fenster: Punkte jeder Aufnahme</translation>
</message>
<message>
<source>thin-plate spline</source>
<translation>Thin-Plate-Spline</translation>
</message>
<message>
<source>Gaussian process</source>
<translation>Gauss-Prozess</translation>
</message>
<message>
<source>Windows: smoothing</source>
<translation>Fenster: Glättung</translation>
</message>
<message>
<source>Windows: penalty on shifts (λ)</source>
<translation>Fenster: Strafterm für Verschiebungen (λ)</translation>
</message>
<message>
<source>Windows: penalty on turns (κ)</source>
<translation>Fenster: Strafterm für Drehungen (κ)</translation>
</message>
<message>
<source>Windows: largest shift, in CRS units</source>
<translation>Fenster: grösste Verschiebung, in KBS-Einheiten</translation>
</message>
<message>
<source>Windows: largest turn, in degrees</source>
<translation>Fenster: grösste Drehung, in Grad</translation>
</message>
<message>
<source>Registered points</source>
<translation>Registrierte Punkte</translation>
</message>
<message>
<source>Registered points as a file</source>
<translation>Registrierte Punkte als Datei</translation>
</message>
<message>
<source>LAZ files (*.laz);;LAS files (*.las);;CSV files (*.csv)</source>
<translation>LAZ-Dateien (*.laz);;LAS-Dateien (*.las);;CSV-Dateien (*.csv)</translation>
</message>
<message>
<source>Shifts</source>
<translation>Verschiebungen</translation>
</message>
<message>
<source>Changed ground</source>
<translation>Verändertes Gelände</translation>
</message>
<message>
<source>Misfit in height before, at held-out stable points</source>
<translation>Höhenabweichung vorher, an zurückbehaltenen stabilen Punkten</translation>
</message>
<message>
<source>Misfit in height after, at held-out stable points</source>
<translation>Höhenabweichung nachher, an zurückbehaltenen stabilen Punkten</translation>
</message>
<message>
<source>Share of the common ground that has changed</source>
<translation>Veränderter Anteil des gemeinsamen Geländes</translation>
</message>
<message>
<source>Change and deformation</source>
<translation>Veränderung und Deformation</translation>
</message>
<message>
<source>Change and volumes between two surveys</source>
<translation>Veränderung und Volumen zwischen zwei Aufnahmen</translation>
</message>
<message>
<source>volume, cut, fill, stockpile, dod, difference, erosion, m3c2, level of detection</source>
<translation>volumen, abtrag, auftrag, halde, dod, differenz, erosion, m3c2, nachweisgrenze</translation>
</message>
<message>
<source>Subtracts an earlier survey from a later one, marks where the difference is significant, and gives cut, fill and net volume with their standard deviations. The surveys need not share any point. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Zieht eine frühere Aufnahme von einer späteren ab, markiert, wo die Differenz signifikant ist, und gibt Abtrag, Auftrag und Nettovolumen mit ihren Standardabweichungen an. Die Aufnahmen brauchen keinen gemeinsamen Punkt. Von Linien und Polygonen werden die Stützpunkte verwendet; Linien wirken nicht als Bruchkanten.</translation>
</message>
<message>
<source>For a stockpile, give a base level or a design surface in place of the earlier survey, and the pile's outline as a zone.</source>
<translation>Geben Sie für eine Halde statt der früheren Aufnahme eine Basishöhe oder eine Projektoberfläche an und den Umriss der Halde als Zone.</translation>
</message>
<message>
<source>With zones there is a row of volumes for each, and the net volume is that of all zones together. A volume's standard deviation allows for the way that errors in neighbouring cells go together.</source>
<translation>Mit Zonen gibt es für jede eine Zeile mit Volumen, und das Nettovolumen ist das aller Zonen zusammen. Die Standardabweichung eines Volumens berücksichtigt, dass die Fehler benachbarter Zellen korreliert sind.</translation>
</message>
<message>
<source>An error common to a whole survey cannot be seen in its points. Register one survey on the other and give the registration's model file: it is applied, unless it has been already, and its error is carried into the variance and the volumes.</source>
<translation>Ein Fehler, der einer ganzen Aufnahme gemeinsam ist, ist in ihren Punkten nicht zu sehen. Registrieren Sie eine Aufnahme auf die andere und geben Sie die Modelldatei der Registrierung an: Sie wird angewendet, falls noch nicht geschehen, und ihr Fehler geht in die Varianz und die Volumen ein.</translation>
</message>
<message>
<source>Earlier survey</source>
<translation>Frühere Aufnahme</translation>
</message>
<message>
<source>Base level, in place of the earlier survey</source>
<translation>Basishöhe, anstelle der früheren Aufnahme</translation>
</message>
<message>
<source>The earlier survey is a design surface</source>
<translation>Die frühere Aufnahme ist eine Projektoberfläche</translation>
</message>
<message>
<source>It is then exact: flat triangles between its vertices, without an error.</source>
<translation>Sie ist dann exakt: ebene Dreiecke zwischen ihren Stützpunkten, ohne Fehler.</translation>
</message>
<message>
<source>Registration (model file)</source>
<translation>Registrierung (Modelldatei)</translation>
</message>
<message>
<source>Whichever survey then fits the other</source>
<translation>Die Aufnahme, die danach zur anderen passt</translation>
</message>
<message>
<source>The later survey</source>
<translation>Die spätere Aufnahme</translation>
</message>
<message>
<source>The earlier survey</source>
<translation>Die frühere Aufnahme</translation>
</message>
<message>
<source>Neither: it has been applied</source>
<translation>Keine: Sie wurde schon angewendet</translation>
</message>
<message>
<source>The registration moves</source>
<translation>Die Registrierung verschiebt</translation>
</message>
<message>
<source>Zones for volumes</source>
<translation>Zonen für Volumen</translation>
</message>
<message>
<source>Confidence</source>
<translation>Konfidenzniveau</translation>
</message>
<message>
<source>Of the significance test and the intervals, as 0.95 or as 95.</source>
<translation>Des Signifikanztests und der Intervalle, als 0.95 oder als 95.</translation>
</message>
<message>
<source>Control the false discovery rate</source>
<translation>Falscherkennungsrate begrenzen</translation>
</message>
<message>
<source>A map tests many cells at once, and at 0.95 one unchanged cell in 20 is marked. With this, at most one marked cell in 20 is unchanged, on average.</source>
<translation>Eine Karte testet viele Zellen zugleich, und bei 0.95 wird eine von 20 unveränderten Zellen markiert. Hiermit ist im Mittel höchstens eine von 20 markierten Zellen unverändert.</translation>
</message>
<message>
<source>Down-weight them if they are errors, but not if they are real.</source>
<translation>Gewichten Sie sie geringer, wenn es Fehler sind, nicht aber, wenn sie echt sind.</translation>
</message>
<message>
<source>Change (later minus earlier)</source>
<translation>Veränderung (später minus früher)</translation>
</message>
<message>
<source>Significant (-1, 0, 1)</source>
<translation>Signifikant (-1, 0, 1)</translation>
</message>
<message>
<source>Volumes</source>
<translation>Volumen</translation>
</message>
<message>
<source>Net volume</source>
<translation>Nettovolumen</translation>
</message>
<message>
<source>Standard deviation of the net volume</source>
<translation>Standardabweichung des Nettovolumens</translation>
</message>
<message>
<source>Cut volume</source>
<translation>Abtragsvolumen</translation>
</message>
<message>
<source>Fill volume</source>
<translation>Auftragsvolumen</translation>
</message>
<message>
<source>Deformation over several epochs</source>
<translation>Deformation über mehrere Epochen</translation>
</message>
<message>
<source>monitoring, laser scan, tls, settlement, subsidence, dam, wall, time series, m3c2</source>
<translation>überwachung, laserscan, tls, setzung, senkung, staumauer, wand, zeitreihe, m3c2</translation>
</message>
<message>
<source>Finds what has moved since the first of several scans or surveys, by how much, and whether it is real. Give a layer with a time field, or a file for each epoch. No point needs to be measured twice, but all epochs must be in one datum: register them first if they are not. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Findet, was sich seit dem ersten von mehreren Scans oder Aufnahmen bewegt hat, um wie viel, und ob es echt ist. Geben Sie einen Layer mit einem Zeitfeld an oder eine Datei pro Epoche. Kein Punkt muss zweimal gemessen sein, aber alle Epochen müssen im selben Datum liegen: Registrieren Sie sie sonst zuerst. Von Linien und Polygonen werden die Stützpunkte verwendet; Linien wirken nicht als Bruchkanten.</translation>
</message>
<message>
<source>Each raster has a band for each later epoch and each time to predict, named by its time. From QGIS 3.38 on, bands with dates play in the temporal controller.</source>
<translation>Jedes Raster hat einen Kanal für jede spätere Epoche und jeden zu prädizierenden Zeitpunkt, benannt nach seiner Zeit. Ab QGIS 3.38 lassen sich Kanäle mit Datumsangaben in der Zeitsteuerung abspielen.</translation>
</message>
<message>
<source>Walls and dams are recognised. Their rasters and regions are a view from the front, without a CRS, and the filtered points carry the displacement in 3D as dx, dy and dz.</source>
<translation>Wände und Staumauern werden erkannt. Ihre Raster und Gebiete sind eine Ansicht von vorn, ohne KBS, und die gefilterten Punkte tragen die Verschiebung in 3D als dx, dy und dz.</translation>
</message>
<message>
<source>The automatic method pools smooth motion over thousands of points, and follows the nearest points where the change is rough. Clustered correlograms are the method of Harmening and Neuner (2020), for smooth objects.</source>
<translation>Die automatische Methode mittelt glatte Bewegung über Tausende von Punkten und folgt den nächsten Punkten, wo die Veränderung rau ist. Geclusterte Korrelogramme sind die Methode von Harmening und Neuner (2020), für glatte Objekte.</translation>
</message>
<message>
<source>Epochs</source>
<translation>Epochen</translation>
</message>
<message>
<source>Time field of the layer</source>
<translation>Zeitfeld des Layers</translation>
</message>
<message>
<source>Times of the files, in their order (numbers or dates, with commas between)</source>
<translation>Zeiten der Dateien, in deren Reihenfolge (Zahlen oder Datumsangaben, mit Kommas getrennt)</translation>
</message>
<message>
<source>By default the dates in the files' names.</source>
<translation>Standardmässig die Datumsangaben in den Dateinamen.</translation>
</message>
<message>
<source>Or a saved deformation model</source>
<translation>Oder ein gespeichertes Deformationsmodell</translation>
</message>
<message>
<source>Other times to predict (with commas between)</source>
<translation>Weitere zu prädizierende Zeiten (mit Kommas getrennt)</translation>
</message>
<message>
<source>Vertical</source>
<translation>Vertikal</translation>
</message>
<message>
<source>Along the surface normal</source>
<translation>Entlang der Flächennormalen</translation>
</message>
<message>
<source>Direction</source>
<translation>Richtung</translation>
</message>
<message>
<source>Automatic is vertical on the ground, and along the normal on a wall or dam.</source>
<translation>Automatisch ist vertikal im Gelände und entlang der Normalen an einer Wand oder Staumauer.</translation>
</message>
<message>
<source>On a wall, count the other side as the front</source>
<translation>Bei einer Wand die andere Seite als Vorderseite nehmen</translation>
</message>
<message>
<source>Clustered correlograms</source>
<translation>Geclusterte Korrelogramme</translation>
</message>
<message>
<source>Filtered points</source>
<translation>Gefilterte Punkte</translation>
</message>
<message>
<source>Regions that moved</source>
<translation>Bewegte Gebiete</translation>
</message>
<message>
<source>Noise of a point (standard deviation)</source>
<translation>Rauschen eines Punkts (Standardabweichung)</translation>
</message>
<message>
<source>Movement of marked points</source>
<translation>Bewegung vermarkter Punkte</translation>
</message>
<message>
<source>landslide, sliding slope, glacier, velocity, monitoring, markers, strain</source>
<translation>rutschung, rutschhang, gletscher, geschwindigkeit, überwachung, messmarken, verzerrung</translation>
</message>
<message>
<source>Maps how a slope or a glacier moves sideways, from marked points that were each measured twice or more. Choose a layer with a point for every measurement, the field that names the marker, and the field with the date or time. The times need not be even, or the same for all markers.</source>
<translation>Kartiert, wie sich ein Hang oder Gletscher in der Lage bewegt, aus vermarkten Punkten, die je zweimal oder öfter gemessen wurden. Wählen Sie einen Layer mit einem Punkt pro Messung, das Feld mit dem Namen der Marke und das Feld mit Datum oder Zeit. Die Zeiten müssen weder gleichabständig noch für alle Marken dieselben sein.</translation>
</message>
<message>
<source>Each marker's velocity (vel) is split into the mean motion of the slope (shift), its local variation (signal) and the marker's own error (noise). 'disp' is how far the marker moved in its own 'span' of time. Motion is taken to be steady; heights are not used.</source>
<translation>Die Geschwindigkeit jeder Marke (vel) wird aufgeteilt in die mittlere Bewegung des Hangs (shift), deren lokale Variation (signal) und den eigenen Fehler der Marke (noise). 'disp' ist die Strecke, welche die Marke in ihrer Zeitspanne 'span' zurückgelegt hat. Die Bewegung gilt als gleichförmig; Höhen werden nicht verwendet.</translation>
</message>
<message>
<source>The velocity raster has four bands: speed, east, north and a component's standard deviation. The derivative, in mm/km per unit of time, is high where the ground is sheared or stretched.</source>
<translation>Das Geschwindigkeitsraster hat vier Kanäle: Betrag, Ost, Nord und die Standardabweichung einer Komponente. Die Ableitung, in mm/km pro Zeiteinheit, ist dort hoch, wo das Gelände geschert oder gedehnt wird.</translation>
</message>
<message>
<source>The model file moves a place from the first time to the last. 'Floes' finds the blocks that move as one in it.</source>
<translation>Die Modelldatei überführt einen Ort vom ersten zum letzten Zeitpunkt. «Schollen» findet darin die Blöcke, die sich als Ganzes bewegen.</translation>
</message>
<message>
<source>Measured positions</source>
<translation>Gemessene Positionen</translation>
</message>
<message>
<source>Field with the marker's id</source>
<translation>Feld mit der ID der Marke</translation>
</message>
<message>
<source>Field with the date or time</source>
<translation>Feld mit Datum oder Zeit</translation>
</message>
<message>
<source>Day</source>
<translation>Tag</translation>
</message>
<message>
<source>Year</source>
<translation>Jahr</translation>
</message>
<message>
<source>Velocities per</source>
<translation>Geschwindigkeiten pro</translation>
</message>
<message>
<source>For dates. Times that are plain numbers keep their own unit.</source>
<translation>Für Datumsangaben. Zeiten, die blosse Zahlen sind, behalten ihre eigene Einheit.</translation>
</message>
<message>
<source>Shift, signal and noise</source>
<translation>Verschiebung, Signal und Rauschen</translation>
</message>
<message>
<source>Velocity</source>
<translation>Geschwindigkeit</translation>
</message>
<message>
<source>Derivative</source>
<translation>Ableitung</translation>
</message>
<message>
<source>Mean velocity, east</source>
<translation>Mittlere Geschwindigkeit, Ost</translation>
</message>
<message>
<source>Mean velocity, north</source>
<translation>Mittlere Geschwindigkeit, Nord</translation>
</message>
<message>
<source>RMSE of the velocity (leave-one-out, 2D)</source>
<translation>RMSE der Geschwindigkeit (Leave-one-out, 2D)</translation>
</message>
<message>
<source>Standard deviation of the noise, in one component</source>
<translation>Standardabweichung des Rauschens, in einer Komponente</translation>
</message>
<message>
<source>Warped kriging of station data</source>
<translation>Kriging von Stationsdaten mit Raumverformung</translation>
</message>
<message>
<source>rain, gauge, weather, air quality, interpolation, nonstationary, anisotropy</source>
<translation>regen, niederschlag, wetter, luftqualität, interpolation, instationär, anisotropie</translation>
</message>
<message>
<source>Maps rain, temperature or air quality from stations, with a band and a variance for each period. Stations along a valley agree over long distances, and across a ridge they do not. The map is warped until distance means the same everywhere, and kriged there.</source>
<translation>Kartiert Regen, Temperatur oder Luftqualität aus Stationen, mit einem Kanal und einer Varianz pro Periode. Stationen entlang eines Tals stimmen über grosse Distanzen überein, über einen Grat hinweg aber nicht. Die Karte wird verformt, bis Distanz überall dasselbe bedeutet, und dort mit Kriging interpoliert.</translation>
</message>
<message>
<source>If the table has a row a station, choose its value fields, one for each period. If it has a row a station and time, choose the value field and the time field. Gaps are fine. A warp shows best in 30 or more stations and 20 or more periods.</source>
<translation>Hat die Tabelle eine Zeile pro Station, wählen Sie ihre Wertfelder, eines pro Periode. Hat sie eine Zeile pro Station und Zeit, wählen Sie das Wertfeld und das Zeitfeld. Lücken sind erlaubt. Eine Verformung zeigt sich am besten ab 30 Stationen und 20 Perioden.</translation>
</message>
<message>
<source>The automatic warp is used only if it predicts held-out stations better than ordinary kriging. The log and the report say which won, and by how much.</source>
<translation>Die automatische Verformung wird nur verwendet, wenn sie zurückbehaltene Stationen besser prädiziert als gewöhnliches Kriging. Protokoll und Bericht sagen, was gewonnen hat und um wie viel.</translation>
</message>
<message>
<source>For rain, choose the square root. For values that depend on height, give an elevation raster as the covariate.</source>
<translation>Wählen Sie für Regen die Quadratwurzel. Geben Sie für höhenabhängige Werte ein Höhenraster als Kovariable an.</translation>
</message>
<message>
<source>Stations</source>
<translation>Stationen</translation>
</message>
<message>
<source>Rows at one place are one station.</source>
<translation>Zeilen am selben Ort sind eine Station.</translation>
</message>
<message>
<source>Value fields, one for each period</source>
<translation>Wertfelder, eines pro Periode</translation>
</message>
<message>
<source>or one value field</source>
<translation>oder ein Wertfeld</translation>
</message>
<message>
<source>Without a time field, there is a single period.</source>
<translation>Ohne Zeitfeld gibt es eine einzige Periode.</translation>
</message>
<message>
<source>with its time field</source>
<translation>mit seinem Zeitfeld</translation>
</message>
<message>
<source>Dates or numbers.</source>
<translation>Datumsangaben oder Zahlen.</translation>
</message>
<message>
<source>each time or field</source>
<translation>jede Zeit oder jedes Feld</translation>
</message>
<message>
<source>a number of days</source>
<translation>eine Anzahl Tage</translation>
</message>
<message>
<source>a calendar month</source>
<translation>ein Kalendermonat</translation>
</message>
<message>
<source>a calendar year</source>
<translation>ein Kalenderjahr</translation>
</message>
<message>
<source>A period is</source>
<translation>Eine Periode ist</translation>
</message>
<message>
<source>Value fields count as successive days, unless their names are dates.</source>
<translation>Wertfelder gelten als aufeinanderfolgende Tage, ausser ihre Namen sind Datumsangaben.</translation>
</message>
<message>
<source>Number of days</source>
<translation>Anzahl Tage</translation>
</message>
<message>
<source>sum</source>
<translation>Summe</translation>
</message>
<message>
<source>mean</source>
<translation>Mittel</translation>
</message>
<message>
<source>A period's value is the</source>
<translation>Wert einer Periode</translation>
</message>
<message>
<source>A sum needs every time of the period, and a mean three quarters of them.</source>
<translation>Eine Summe braucht jeden Zeitpunkt der Periode, ein Mittel drei Viertel davon.</translation>
</message>
<message>
<source>none</source>
<translation>ohne</translation>
</message>
<message>
<source>square root</source>
<translation>Quadratwurzel</translation>
</message>
<message>
<source>logarithm</source>
<translation>Logarithmus</translation>
</message>
<message>
<source>Transform</source>
<translation>Transformation der Werte</translation>
</message>
<message>
<source>For skewed values that cannot be negative. Results are in the values' units.</source>
<translation>Für schief verteilte Werte, die nicht negativ sein können. Die Ergebnisse sind in der Einheit der Werte.</translation>
</message>
<message>
<source>Covariate, such as height: raster</source>
<translation>Kovariable, etwa die Höhe: Raster</translation>
</message>
<message>
<source>Covariate, such as height: the stations' field</source>
<translation>Kovariable, etwa die Höhe: Feld der Stationen</translation>
</message>
<message>
<source>Without it, the stations take the raster's values.</source>
<translation>Ohne dieses Feld erhalten die Stationen die Werte des Rasters.</translation>
</message>
<message>
<source>B-spline</source>
<translation>B-Spline</translation>
</message>
<message>
<source>Warp</source>
<translation>Verformung</translation>
</message>
<message>
<source>The last two are the published methods, used whether or not they predict well. A thin-plate spline can fold.</source>
<translation>Die letzten beiden sind die publizierten Methoden; sie werden verwendet, ob sie gut prädizieren oder nicht. Ein Thin-Plate-Spline kann sich falten.</translation>
</message>
<message>
<source>Knots along each side of the warp</source>
<translation>Knoten entlang jeder Seite der Verformung</translation>
</message>
<message>
<source>By default from the number of stations.</source>
<translation>Standardmässig aus der Anzahl Stationen.</translation>
</message>
<message>
<source>Second covariate: raster</source>
<translation>Zweite Kovariable: Raster</translation>
</message>
<message>
<source>Second covariate: the stations' field</source>
<translation>Zweite Kovariable: Feld der Stationen</translation>
</message>
<message>
<source>Gross errors</source>
<translation>Grobe Fehler</translation>
</message>
<message>
<source>They never enter the fit. Down-weighted, they count as gaps in the maps too.</source>
<translation>Sie gehen nie in die Anpassung ein. Geringer gewichtet gelten sie auch in den Karten als Lücken.</translation>
</message>
<message>
<source>Points to predict at</source>
<translation>Punkte für die Prädiktion</translation>
</message>
<message>
<source>Simulations of each period</source>
<translation>Simulationen pro Periode</translation>
</message>
<message>
<source>Model file, in place of the stations</source>
<translation>Modelldatei, anstelle der Stationen</translation>
</message>
<message>
<source>Map</source>
<translation>Karte</translation>
</message>
<message>
<source>Predictions at the points</source>
<translation>Prädiktionen an den Punkten</translation>
</message>
<message>
<source>Simulations</source>
<translation>Simulationen</translation>
</message>
<message>
<source>Warped grid</source>
<translation>Verformtes Gitter</translation>
</message>
<message>
<source>Ellipses of local correlation</source>
<translation>Ellipsen der lokalen Korrelation</translation>
</message>
<message>
<source>RMSE at held-out stations</source>
<translation>RMSE an zurückbehaltenen Stationen</translation>
</message>
<message>
<source>RMSE of ordinary kriging at held-out stations</source>
<translation>RMSE des gewöhnlichen Krigings an zurückbehaltenen Stationen</translation>
</message>
<message>
<source>Share of held-out values in their 95 % intervals</source>
<translation>Anteil zurückbehaltener Werte in ihren 95-%-Intervallen</translation>
</message>
<message>
<source>Run the OSGeo4W Setup and add the package python3-scipy.</source>
<translation>Starten Sie das OSGeo4W-Setup und fügen Sie das Paket python3-scipy hinzu.</translation>
</message>
<message>
<source>In a terminal, run: /Applications/QGIS.app/Contents/MacOS/bin/python3 -m pip install scipy</source>
<translation>Führen Sie in einem Terminal aus: /Applications/QGIS.app/Contents/MacOS/bin/python3 -m pip install scipy</translation>
</message>
<message>
<source>terrafit needs SciPy, which this QGIS lacks.</source>
<translation>terrafit braucht SciPy, das diesem QGIS fehlt.</translation>
</message>
<message>
<source>Then restart QGIS.</source>
<translation>Starten Sie QGIS danach neu.</translation>
</message>
<message>
<source>In a terminal, run: flatpak run --command=pip3 org.qgis.qgis install --user scipy</source>
<translation>Führen Sie in einem Terminal aus: flatpak run --command=pip3 org.qgis.qgis install --user scipy</translation>
</message>
<message>
<source>Install the package python3-scipy, such as by: sudo apt install python3-scipy</source>
<translation>Installieren Sie das Paket python3-scipy, etwa mit: sudo apt install python3-scipy</translation>
</message>
<message>
<source>This is a fault in terrafit, and no output was written. Please report it:</source>
<translation>Das ist ein Fehler in terrafit, und es wurde keine Ausgabe geschrieben. Bitte melden Sie ihn:</translation>
</message>
<message>
<source>Cancelled. No output was written.</source>
<translation>Abgebrochen. Es wurde keine Ausgabe geschrieben.</translation>
</message>
<message>
<source>The computer ran out of memory. Use fewer points or threads, a smaller extent or a larger cell size.</source>
<translation>Der Arbeitsspeicher reicht nicht aus. Verwenden Sie weniger Punkte oder Threads, eine kleinere Ausdehnung oder eine grössere Zellgrösse.</translation>
</message>
<message>
<source>Example models</source>
<translation>Beispielmodelle</translation>
</message>
<message>
<source>Open a copy in the model designer…</source>
<translation>Eine Kopie im Modellentwurf öffnen…</translation>
</message>
<message>
<source>Run…</source>
<translation>Ausführen…</translation>
</message>
</context>
</TS>
