<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="fr" sourcelanguage="en">
<context>
<name>terrafit</name>
<message>
<source>Getting started</source>
<translation>Premiers pas</translation>
</message>
<message>
<source>Sample data</source>
<translation>Données d'exemple</translation>
</message>
<message>
<source>example, demo, tutorial, simulated, test data</source>
<translation>exemple, démo, tutoriel, simulé, données de test</translation>
</message>
<message>
<source>Makes simulated data to try a job on. Nothing in it was measured, and the log says what a result should find.</source>
<translation>Crée des données simulées pour essayer une tâche. Rien n'y a été mesuré, et le journal indique ce qu'un résultat devrait trouver.</translation>
</message>
<message>
<source>Terrain: run 'Terrain model (DEM) from points'. The second layer holds check points.</source>
<translation>Terrain : lancez « Modèle de terrain (MNT) à partir de points ». La seconde couche contient des points de contrôle.</translation>
</message>
<message>
<source>Reference frames: run 'Distortion between two frames' with the fields new_east and new_north, and EPSG:2056 as the new frame. The second layer holds parcels to transform.</source>
<translation>Cadres de référence : lancez « Distorsion entre deux cadres de référence » avec les champs new_east et new_north, et EPSG:2056 comme nouveau cadre. La seconde couche contient des parcelles à transformer.</translation>
</message>
<message>
<source>Registration and change: run 'Register one survey on another' with the first layer as the fixed survey and the second as the moving one, then 'Change and volumes between two surveys'.</source>
<translation>Recalage et changement : lancez « Recaler un levé sur un autre » avec la première couche comme levé fixe et la seconde comme levé mobile, puis « Changement et volumes entre deux levés ».</translation>
</message>
<message>
<source>Deformation: run 'Deformation over several epochs' with the time field 'date'.</source>
<translation>Déformation : lancez « Déformation sur plusieurs époques » avec le champ de temps 'date'.</translation>
</message>
<message>
<source>Station data: run 'Warped kriging of station data' with the fields day_01 to day_40.</source>
<translation>Données de stations : lancez « Krigeage de données de stations avec déformation de l'espace » avec les champs day_01 à day_40.</translation>
</message>
<message>
<source>Marked points: run 'Movement of marked points' with the fields 'id' and 'date'.</source>
<translation>Points matérialisés : lancez « Mouvement de points matérialisés » avec les champs 'id' et 'date'.</translation>
</message>
<message>
<source>Terrain</source>
<translation>Terrain</translation>
</message>
<message>
<source>Reference frames</source>
<translation>Cadres de référence</translation>
</message>
<message>
<source>Registration and change</source>
<translation>Recalage et changement</translation>
</message>
<message>
<source>Deformation</source>
<translation>Déformation</translation>
</message>
<message>
<source>Station data</source>
<translation>Données de stations</translation>
</message>
<message>
<source>Marked points</source>
<translation>Points matérialisés</translation>
</message>
<message>
<source>Job</source>
<translation>Tâche</translation>
</message>
<message>
<source>Random seed</source>
<translation>Graine aléatoire</translation>
</message>
<message>
<source>The same seed gives the same result.</source>
<translation>La même graine donne le même résultat.</translation>
</message>
<message>
<source>Simulated data</source>
<translation>Données simulées</translation>
</message>
<message>
<source>Second layer, if the job has one</source>
<translation>Seconde couche, si la tâche en a une</translation>
</message>
<message>
<source>Threads (0: one for each core)</source>
<translation>Fils d'exécution (0 : un par cœur)</translation>
</message>
<message>
<source>The result is the same for any number.</source>
<translation>Le résultat est le même quel que soit leur nombre.</translation>
</message>
<message>
<source>Terrain model (DEM) from points</source>
<translation>Modèle de terrain (MNT) à partir de points</translation>
</message>
<message>
<source>dem, dtm, kriging, interpolation, gaussian process, lidar, grid, surface</source>
<translation>dem, dtm, mnt, krigeage, interpolation, processus gaussien, lidar, grille, surface</translation>
</message>
<message>
<source>Makes a raster of ground heights from survey points, and a second one that says how sure each height is. Choose a layer or files and press Run: all else comes from the data.</source>
<translation>Crée, à partir de points levés, un raster des altitudes du sol et un second qui indique la fiabilité de chaque altitude. Choisissez une couche ou des fichiers et exécutez : tout le reste découle des données.</translation>
</message>
<message>
<source>Of LAS and LAZ files the ground points are taken. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Dans les fichiers LAS et LAZ, les points du sol sont utilisés. Pour les lignes et les polygones, les sommets sont utilisés ; les lignes ne servent pas de lignes de rupture.</translation>
</message>
<message>
<source>The variance is that of the ground itself, without the noise of a measurement. The true height lies within twice its square root of the DEM 19 times in 20.</source>
<translation>La variance est celle du sol lui-même, sans le bruit d'une mesure. 19 fois sur 20, l'altitude vraie s'écarte du MNT d'au plus deux fois sa racine carrée.</translation>
</message>
<message>
<source>Flagged points are those that their neighbours contradict: blunders, or real walls and ditches. Their field 'residual' is measured minus predicted, and 'w' is that in standard deviations.</source>
<translation>Les points signalés sont ceux que leurs voisins contredisent : des fautes, ou de vrais murs et fossés. Leur champ 'residual' vaut mesuré moins prédit, et 'w' l'exprime en écarts-types.</translation>
</message>
<message>
<source>The report says how accurate the DEM is and whether its uncertainty can be trusted. Check points, measured independently, give it an accuracy table to sign. A saved model file gives other cell sizes and extents without fitting again.</source>
<translation>Le rapport indique la précision du MNT et si son incertitude est digne de confiance. Avec des points de contrôle mesurés indépendamment, il contient un tableau de précision à signer. Un fichier de modèle enregistré donne d'autres tailles de cellule et emprises sans nouvel ajustement.</translation>
</message>
<message>
<source>layer</source>
<translation>couche</translation>
</message>
<message>
<source>Points, or the vertices of lines and polygons. Lines do not act as breaklines.</source>
<translation>Des points, ou les sommets de lignes et de polygones. Les lignes ne servent pas de lignes de rupture.</translation>
</message>
<message>
<source>or files (LAS, LAZ, XYZ, CSV, PLY, GeoTIFF)</source>
<translation>ou fichiers (LAS, LAZ, XYZ, CSV, PLY, GeoTIFF)</translation>
</message>
<message>
<source>Several files are read as one survey.</source>
<translation>Plusieurs fichiers sont lus comme un seul levé.</translation>
</message>
<message>
<source>or a point-cloud layer</source>
<translation>ou une couche de nuage de points</translation>
</message>
<message>
<source>height field (empty: the geometry's Z)</source>
<translation>champ d'altitude (vide : le Z de la géométrie)</translation>
</message>
<message>
<source>standard deviation field</source>
<translation>champ d'écart-type</translation>
</message>
<message>
<source>Of each height, in its units. Without it, the noise is estimated from the data.</source>
<translation>De chaque altitude, dans son unité. Sans ce champ, le bruit est estimé à partir des données.</translation>
</message>
<message>
<source>Points</source>
<translation>Points</translation>
</message>
<message>
<source>LAS classes, such as 2,9</source>
<translation>Classes LAS, par exemple 2,9</translation>
</message>
<message>
<source>By default the ground (2) if the files have any, or else all.</source>
<translation>Par défaut le sol (2) si les fichiers en contiennent, sinon toutes.</translation>
</message>
<message>
<source>CRS of data that names none</source>
<translation>SCR des données qui n'en indiquent aucun</translation>
</message>
<message>
<source>Columns of text files: east, north, height</source>
<translation>Colonnes des fichiers texte : est, nord, altitude</translation>
</message>
<message>
<source>Names or numbers from 1, such as 2,3,4. A fourth is the standard deviation. By default they are recognised, and the log says which were taken.</source>
<translation>Noms ou numéros à partir de 1, par exemple 2,3,4. Une quatrième est l'écart-type. Par défaut elles sont reconnues, et le journal indique celles qui ont été prises.</translation>
</message>
<message>
<source>Or a terrain model file</source>
<translation>Ou un fichier de modèle de terrain</translation>
</message>
<message>
<source>terrafit models (*.terrafit)</source>
<translation>Modèles terrafit (*.terrafit)</translation>
</message>
<message>
<source>Saved by an earlier run. It spares fitting again.</source>
<translation>Enregistré lors d'une exécution précédente. Il évite un nouvel ajustement.</translation>
</message>
<message>
<source>Cell size, in CRS units (not set: from the point spacing)</source>
<translation>Taille de cellule, en unités du SCR (non définie : selon l'espacement des points)</translation>
</message>
<message>
<source>The grid's edges lie on whole multiples of it. Values stand at cell centres.</source>
<translation>Les bords de la grille tombent sur ses multiples entiers. Les valeurs se rapportent aux centres des cellules.</translation>
</message>
<message>
<source>Extent</source>
<translation>Emprise</translation>
</message>
<message>
<source>By default, that of the data.</source>
<translation>Par défaut, celle des données.</translation>
</message>
<message>
<source>Only inside these polygons</source>
<translation>Seulement dans ces polygones</translation>
</message>
<message>
<source>Greatest distance from a point, in CRS units</source>
<translation>Distance maximale à un point, en unités du SCR</translation>
</message>
<message>
<source>Cells farther from any point stay empty. By default the data's outline and its ordinary voids are filled.</source>
<translation>Les cellules plus éloignées de tout point restent vides. Par défaut, le contour des données et leurs lacunes ordinaires sont remplis.</translation>
</message>
<message>
<source>Automatic</source>
<translation>Automatique</translation>
</message>
<message>
<source>Matérn</source>
<translation>Matérn</translation>
</message>
<message>
<source>Neural network</source>
<translation>Réseau de neurones</translation>
</message>
<message>
<source>Squared exponential</source>
<translation>Exponentiel quadratique</translation>
</message>
<message>
<source>Kernel</source>
<translation>Noyau</translation>
</message>
<message>
<source>How heights are alike with distance. Automatic takes the one that best predicts left-out points.</source>
<translation>Comment les altitudes se ressemblent selon la distance. Automatique prend celui qui prédit le mieux les points écartés.</translation>
</message>
<message>
<source>Flag them</source>
<translation>Les signaler</translation>
</message>
<message>
<source>Flag and down-weight them</source>
<translation>Les signaler et réduire leur poids</translation>
</message>
<message>
<source>Points that their neighbours contradict</source>
<translation>Points que leurs voisins contredisent</translation>
</message>
<message>
<source>Down-weight them if they are errors, but not if they are walls or ditches.</source>
<translation>Réduisez leur poids si ce sont des erreurs, mais pas si ce sont des murs ou des fossés.</translation>
</message>
<message>
<source>Constant</source>
<translation>Constante</translation>
</message>
<message>
<source>Plane</source>
<translation>Plan</translation>
</message>
<message>
<source>Trend</source>
<translation>Tendance</translation>
</message>
<message>
<source>Let the kernel and the variance follow the ground</source>
<translation>Adapter le noyau et la variance au terrain</translation>
</message>
<message>
<source>Keeps the uncertainty true on rough and on smooth ground alike.</source>
<translation>Garde l'incertitude juste sur un terrain rugueux comme sur un terrain lisse.</translation>
</message>
<message>
<source>Newton</source>
<translation>Newton</translation>
</message>
<message>
<source>Annealing, then BFGS</source>
<translation>Recuit simulé, puis BFGS</translation>
</message>
<message>
<source>Annealing</source>
<translation>Recuit simulé</translation>
</message>
<message>
<source>BFGS</source>
<translation>BFGS</translation>
</message>
<message>
<source>Search for the kernel's parameters</source>
<translation>Recherche des paramètres du noyau</translation>
</message>
<message>
<source>Evenly spread</source>
<translation>Répartis uniformément</translation>
</message>
<message>
<source>Random</source>
<translation>Aléatoires</translation>
</message>
<message>
<source>Denser on rough ground</source>
<translation>Plus denses sur un terrain rugueux</translation>
</message>
<message>
<source>Training points: where</source>
<translation>Points d'apprentissage : emplacement</translation>
</message>
<message>
<source>Training points: how many</source>
<translation>Points d'apprentissage : nombre</translation>
</message>
<message>
<source>The kernel is fitted on so many, by default thousands. The surface uses all.</source>
<translation>Le noyau est ajusté sur ce nombre de points, par défaut des milliers. La surface les utilise tous.</translation>
</message>
<message>
<source>Kernel by hand: Matérn smoothness</source>
<translation>Noyau manuel : régularité de Matérn</translation>
</message>
<message>
<source>0.5 is rough and 2.5 smooth.</source>
<translation>0.5 est rugueux et 2.5 lisse.</translation>
</message>
<message>
<source>Kernel by hand: standard deviation of the relief</source>
<translation>Noyau manuel : écart-type du relief</translation>
</message>
<message>
<source>Leave it unset to have it fitted.</source>
<translation>Laissez la valeur non définie pour qu'elle soit estimée.</translation>
</message>
<message>
<source>Kernel by hand: length along the azimuth, in CRS units</source>
<translation>Noyau manuel : longueur le long de l'azimut, en unités du SCR</translation>
</message>
<message>
<source>Kernel by hand: length across the azimuth, in CRS units</source>
<translation>Noyau manuel : longueur en travers de l'azimut, en unités du SCR</translation>
</message>
<message>
<source>Kernel by hand: azimuth, in degrees from north</source>
<translation>Noyau manuel : azimut, en degrés depuis le nord</translation>
</message>
<message>
<source>Kernel by hand: bias of the neural network</source>
<translation>Noyau manuel : biais du réseau de neurones</translation>
</message>
<message>
<source>Kernel by hand: standard deviation of the noise</source>
<translation>Noyau manuel : écart-type du bruit</translation>
</message>
<message>
<source>Window: neighbours for each place (not set: tiles)</source>
<translation>Fenêtre : voisins par emplacement (non défini : tuiles)</translation>
</message>
<message>
<source>Predicts each place from its own nearest points. Far slower than tiles, and leaves small steps.</source>
<translation>Prédit chaque emplacement à partir de ses points les plus proches. Bien plus lent que les tuiles, et laisse de petites marches.</translation>
</message>
<message>
<source>Window: take every n-th neighbour</source>
<translation>Fenêtre : prendre un voisin sur n</translation>
</message>
<message>
<source>Independent check points</source>
<translation>Points de contrôle indépendants</translation>
</message>
<message>
<source>Check points: height field</source>
<translation>Points de contrôle : champ d'altitude</translation>
</message>
<message>
<source>By default the field named as the points' height field, or else their Z.</source>
<translation>Par défaut le champ de même nom que le champ d'altitude des points, sinon leur Z.</translation>
</message>
<message>
<source>Check points: standard deviation field</source>
<translation>Points de contrôle : champ d'écart-type</translation>
</message>
<message>
<source>By default they are taken to be as noisy as the survey.</source>
<translation>Par défaut, ils sont supposés aussi bruités que le levé.</translation>
</message>
<message>
<source>Check points: name field</source>
<translation>Points de contrôle : champ du nom</translation>
</message>
<message>
<source>Names them in the report. By default they are numbered by row.</source>
<translation>Les nomme dans le rapport. Par défaut, ils sont numérotés par ligne.</translation>
</message>
<message>
<source>DEM</source>
<translation>MNT</translation>
</message>
<message>
<source>Variance</source>
<translation>Variance</translation>
</message>
<message>
<source>Flagged points</source>
<translation>Points signalés</translation>
</message>
<message>
<source>Model file</source>
<translation>Fichier de modèle</translation>
</message>
<message>
<source>Report</source>
<translation>Rapport</translation>
</message>
<message>
<source>HTML files (*.html)</source>
<translation>Fichiers HTML (*.html)</translation>
</message>
<message>
<source>RMSE (leave-one-out)</source>
<translation>RMSE (leave-one-out)</translation>
</message>
<message>
<source>Share within the 95 % intervals (leave-one-out)</source>
<translation>Part dans les intervalles à 95 % (leave-one-out)</translation>
</message>
<message>
<source>Standard deviation of the noise</source>
<translation>Écart-type du bruit</translation>
</message>
<message>
<source>Number of flagged points</source>
<translation>Nombre de points signalés</translation>
</message>
<message>
<source>RMSE at the check points</source>
<translation>RMSE aux points de contrôle</translation>
</message>
<message>
<source>Compare interpolation methods (cross-validation)</source>
<translation>Comparer des méthodes d'interpolation (validation croisée)</translation>
</message>
<message>
<source>cross-validation, accuracy, compare, tin, idw, spline, rmse</source>
<translation>validation croisée, précision, comparer, tin, idw, spline, rmse</translation>
</message>
<message>
<source>Shows how well each method does on your own points. A part of them is left out and predicted from the rest, until each has had its turn. Every kernel is scored beside a TIN, inverse distance, a spline and other simple methods.</source>
<translation>Montre ce que vaut chaque méthode sur vos propres points. Une partie est écartée et prédite à partir du reste, jusqu'à ce que chacune ait eu son tour. Chaque noyau est évalué à côté d'un TIN, de l'inverse de la distance, d'une spline et d'autres méthodes simples.</translation>
</message>
<message>
<source>Leaving out evenly spread points measures the accuracy between points. Leaving out patches measures how well voids are filled, such as those under buildings.</source>
<translation>Écarter des points répartis uniformément mesure la précision entre les points. Écarter des plages mesure la qualité du comblement des lacunes, par exemple sous les bâtiments.</translation>
</message>
<message>
<source>The scores have a row a method: 'rmse' with its spread over the folds ('rmse_sd'), the mean absolute error ('mae'), 'crps', which also rewards a true uncertainty, and the 'coverage' of the 95 % intervals, which should be near 0.95. For the others, lower is better.</source>
<translation>Les scores ont une ligne par méthode : 'rmse' avec sa dispersion entre les plis ('rmse_sd'), l'erreur absolue moyenne ('mae'), 'crps', qui récompense aussi une incertitude juste, et la couverture ('coverage') des intervalles à 95 %, qui devrait être proche de 0.95. Pour les autres, plus c'est bas, mieux c'est.</translation>
</message>
<message>
<source>The points get the 'residual' (measured minus predicted) of the chosen kernel, and 'w', which is that in standard deviations. A large survey is judged on evenly spread parts. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Les points reçoivent 'residual' (mesuré moins prédit) du noyau choisi, et 'w', qui l'exprime en écarts-types. Un grand levé est jugé sur des parties réparties uniformément. Pour les lignes et les polygones, les sommets sont utilisés ; les lignes ne servent pas de lignes de rupture.</translation>
</message>
<message>
<source>Evenly spread points</source>
<translation>Des points répartis uniformément</translation>
</message>
<message>
<source>Patches</source>
<translation>Des plages</translation>
</message>
<message>
<source>Leave out</source>
<translation>Écarter</translation>
</message>
<message>
<source>Number of folds</source>
<translation>Nombre de plis</translation>
</message>
<message>
<source>Side of a patch, in CRS units (not set: from the point spacing)</source>
<translation>Côté d'une plage, en unités du SCR (non défini : selon l'espacement des points)</translation>
</message>
<message>
<source>Residuals</source>
<translation>Résidus</translation>
</message>
<message>
<source>Scores</source>
<translation>Scores</translation>
</message>
<message>
<source>RMSE of the chosen kernel</source>
<translation>RMSE du noyau choisi</translation>
</message>
<message>
<source>Share within its 95 % intervals</source>
<translation>Part dans ses intervalles à 95 %</translation>
</message>
<message>
<source>Heights at points</source>
<translation>Altitudes en des points</translation>
</message>
<message>
<source>predict, kriging, interpolation, sample, drape, height</source>
<translation>prédire, krigeage, interpolation, échantillonner, draper, altitude</translation>
</message>
<message>
<source>Gives each of your points the ground's height there and how sure it is, straight from the survey points or from a saved terrain model, with no raster between.</source>
<translation>Donne à chacun de vos points l'altitude du sol à cet endroit et sa fiabilité, directement à partir des points levés ou d'un modèle de terrain enregistré, sans passer par un raster.</translation>
</message>
<message>
<source>'z_pred' is the height. 'z_var' is its variance: the ground lies within twice its square root 19 times in 20. 'z_var_obs' adds the noise of a measurement: use it to judge whether a new measurement there agrees with the survey.</source>
<translation>'z_pred' est l'altitude. 'z_var' est sa variance : 19 fois sur 20, le sol s'en écarte d'au plus deux fois sa racine carrée. 'z_var_obs' y ajoute le bruit d'une mesure : utilisez-la pour juger si une nouvelle mesure à cet endroit concorde avec le levé.</translation>
</message>
<message>
<source>Of survey lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Pour les lignes et les polygones, les sommets sont utilisés ; les lignes ne servent pas de lignes de rupture.</translation>
</message>
<message>
<source>Points that need a height</source>
<translation>Points qui ont besoin d'une altitude</translation>
</message>
<message>
<source>Predicted heights</source>
<translation>Altitudes prédites</translation>
</message>
<message>
<source>Possible terrains (conditional simulation)</source>
<translation>Terrains possibles (simulation conditionnelle)</translation>
</message>
<message>
<source>simulation, realisation, monte carlo, uncertainty, dem</source>
<translation>simulation, réalisation, monte carlo, incertitude, dem, mnt</translation>
</message>
<message>
<source>Draws terrains that all fit the survey, a band each. A DEM is smoother than the real ground between its points; these are as rough as the ground, and over many of them the mean and the variance are those of the DEM.</source>
<translation>Tire des terrains qui s'accordent tous avec le levé, un par bande. Entre ses points, un MNT est plus lisse que le vrai sol ; ceux-ci sont aussi rugueux que le sol, et sur un grand nombre, leur moyenne et leur variance sont celles du MNT.</translation>
</message>
<message>
<source>Run a flood, visibility or slope analysis on each band, and the spread of the answers shows how far the survey settles the question.</source>
<translation>Faites une analyse d'inondation, de visibilité ou de pente sur chaque bande : la dispersion des réponses montre dans quelle mesure le levé tranche la question.</translation>
</message>
<message>
<source>The same seed gives the same terrains, at any extent and cell size. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>La même graine donne les mêmes terrains, pour toute emprise et taille de cellule. Pour les lignes et les polygones, les sommets sont utilisés ; les lignes ne servent pas de lignes de rupture.</translation>
</message>
<message>
<source>Number of terrains</source>
<translation>Nombre de terrains</translation>
</message>
<message>
<source>Possible terrains</source>
<translation>Terrains possibles</translation>
</message>
<message>
<source>Add a survey to a terrain model</source>
<translation>Ajouter un levé à un modèle de terrain</translation>
</message>
<message>
<source>update, merge, fuse, model, survey</source>
<translation>mettre à jour, fusionner, modèle, levé</translation>
</message>
<message>
<source>Adds the points of a later survey of the same, unchanged ground to a saved terrain model. Each survey counts by its own noise, which is found from its points unless a field gives it.</source>
<translation>Ajoute à un modèle de terrain enregistré les points d'un levé ultérieur du même sol, inchangé. Chaque levé compte selon son propre bruit, déterminé à partir de ses points à moins qu'un champ ne le donne.</translation>
</message>
<message>
<source>The kernel stays as it was, unless you ask to fit it again. Do so if the new points cover other ground, or are much denser.</source>
<translation>Le noyau reste tel quel, sauf si vous demandez de le réajuster. Faites-le si les nouveaux points couvrent un autre terrain ou sont bien plus denses.</translation>
</message>
<message>
<source>Make a DEM of the new model file with 'Terrain model (DEM) from points'. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Créez un MNT du nouveau fichier de modèle avec « Modèle de terrain (MNT) à partir de points ». Pour les lignes et les polygones, les sommets sont utilisés ; les lignes ne servent pas de lignes de rupture.</translation>
</message>
<message>
<source>Terrain model file</source>
<translation>Fichier de modèle de terrain</translation>
</message>
<message>
<source>Later survey</source>
<translation>Levé ultérieur</translation>
</message>
<message>
<source>Fit the kernel again, on all points</source>
<translation>Réajuster le noyau sur tous les points</translation>
</message>
<message>
<source>Updated model file</source>
<translation>Fichier de modèle mis à jour</translation>
</message>
<message>
<source>Distortion between two frames</source>
<translation>Distorsion entre deux cadres de référence</translation>
</message>
<message>
<source>helmert, collocation, control points, rubber sheeting, cadastre, datum, lv03, lv95</source>
<translation>helmert, collocation, points d'ajustage, cadastre, datum, mn03, mn95, lv03, lv95</translation>
</message>
<message>
<source>Finds where an old reference frame is distorted, from control points known in the old and in the new frame. Choose the points in the old frame, say where their new coordinates are (two fields, or a second layer with the same ids), and press Run.</source>
<translation>Trouve où un ancien cadre de référence est déformé, à partir de points d'ajustage connus dans l'ancien et le nouveau cadre. Choisissez les points dans l'ancien cadre, indiquez où sont leurs nouvelles coordonnées (deux champs, ou une seconde couche avec les mêmes identifiants), et exécutez.</translation>
</message>
<message>
<source>What a Helmert transformation leaves at each point (res) is split into the distortion that neighbours share (signal) and the point's own error (noise). 'loo' is the point's error when it is predicted from the others, and 'w' that in standard deviations. Above 3.7 it is an outlier.</source>
<translation>Le résidu d'une transformation de Helmert en chaque point (res) est séparé en la distorsion commune aux voisins (signal) et l'erreur propre du point (noise). 'loo' est l'erreur du point lorsqu'il est prédit à partir des autres, et 'w' l'exprime en écarts-types. Au-delà de 3.7, le point est aberrant.</translation>
</message>
<message>
<source>The derivative map, in mm/km, is high where the old network is under tension. To drape a map over it, choose it as the terrain of a 3D map view; the report suggests a vertical scale. The accuracy map is the standard deviation of one transformed coordinate.</source>
<translation>La carte de la dérivée, en mm/km, est élevée là où l'ancien réseau présente des tensions. Pour y draper une carte, choisissez-la comme terrain d'une vue 3D ; le rapport propose une échelle verticale. La carte de précision est l'écart-type d'une coordonnée transformée.</translation>
</message>
<message>
<source>Save the model file to find floes, lay out triangles and transform layers with it.</source>
<translation>Enregistrez le fichier de modèle pour trouver des blocs, construire des triangles et transformer des couches.</translation>
</message>
<message>
<source>Control points in the old frame</source>
<translation>Points d'ajustage dans l'ancien cadre</translation>
</message>
<message>
<source>Field with east in the new frame</source>
<translation>Champ de l'est dans le nouveau cadre</translation>
</message>
<message>
<source>Field with north in the new frame</source>
<translation>Champ du nord dans le nouveau cadre</translation>
</message>
<message>
<source>Or the same points in the new frame</source>
<translation>Ou les mêmes points dans le nouveau cadre</translation>
</message>
<message>
<source>Field with the points' ids</source>
<translation>Champ des identifiants des points</translation>
</message>
<message>
<source>CRS of the new frame</source>
<translation>SCR du nouveau cadre</translation>
</message>
<message>
<source>Ids to exclude, separated by commas</source>
<translation>Identifiants à exclure, séparés par des virgules</translation>
</message>
<message>
<source>Independent check points, old frame</source>
<translation>Points de contrôle indépendants, ancien cadre</translation>
</message>
<message>
<source>Fit only inside these polygons</source>
<translation>Ajuster seulement dans ces polygones</translation>
</message>
<message>
<source>Pass exactly through the control points</source>
<translation>Passer exactement par les points d'ajustage</translation>
</message>
<message>
<source>Similarity (Helmert)</source>
<translation>Similitude (Helmert)</translation>
</message>
<message>
<source>Affine</source>
<translation>Affine</translation>
</message>
<message>
<source>Rigid</source>
<translation>Rigide</translation>
</message>
<message>
<source>Translation</source>
<translation>Translation</translation>
</message>
<message>
<source>None</source>
<translation>Sans</translation>
</message>
<message>
<source>Either way they have no say in the basis function or in alpha.</source>
<translation>Dans les deux cas, ils n'influencent ni la fonction de base ni alpha.</translation>
</message>
<message>
<source>Linear B-spline</source>
<translation>B-spline linéaire</translation>
</message>
<message>
<source>Quadratic B-spline</source>
<translation>B-spline quadratique</translation>
</message>
<message>
<source>Cubic B-spline</source>
<translation>B-spline cubique</translation>
</message>
<message>
<source>Gaussian</source>
<translation>Gaussienne</translation>
</message>
<message>
<source>Multiquadric</source>
<translation>Multiquadrique</translation>
</message>
<message>
<source>Basis function of the signal</source>
<translation>Fonction de base du signal</translation>
</message>
<message>
<source>Automatic takes a Matérn function of one or two scales, which predicts best.</source>
<translation>Automatique prend une fonction de Matérn à une ou deux échelles, qui prédit le mieux.</translation>
</message>
<message>
<source>Width of the basis function, in CRS units (metres for degrees)</source>
<translation>Largeur de la fonction de base, en unités du SCR (mètres pour des degrés)</translation>
</message>
<message>
<source>The distance at which a B-spline reaches zero, a Gaussian's standard deviation, or a Matérn's length. Leave it unset to have it fitted.</source>
<translation>La distance à laquelle une B-spline atteint zéro, l'écart-type d'une gaussienne ou la longueur d'une fonction de Matérn. Laissez la valeur non définie pour qu'elle soit estimée.</translation>
</message>
<message>
<source>GCV</source>
<translation>GCV</translation>
</message>
<message>
<source>Cross-validation</source>
<translation>Validation croisée</translation>
</message>
<message>
<source>L-curve curvature</source>
<translation>Courbure de la courbe en L</translation>
</message>
<message>
<source>L-curve distance</source>
<translation>Distance de la courbe en L</translation>
</message>
<message>
<source>Morozov</source>
<translation>Morozov</translation>
</message>
<message>
<source>Manual</source>
<translation>Manuel</translation>
</message>
<message>
<source>How to choose alpha, the ratio of noise to signal</source>
<translation>Choix d'alpha, le rapport du bruit au signal</translation>
</message>
<message>
<source>Automatic is restricted maximum likelihood. Morozov needs the noise's size.</source>
<translation>Automatique est le maximum de vraisemblance restreint. Morozov a besoin de l'amplitude du bruit.</translation>
</message>
<message>
<source>Alpha, if chosen manually</source>
<translation>Alpha, si choisi manuellement</translation>
</message>
<message>
<source>The noise's variance over the signal's. Larger is smoother.</source>
<translation>La variance du bruit divisée par celle du signal. Plus grand, c'est plus lisse.</translation>
</message>
<message>
<source>Field with each point's standard deviation</source>
<translation>Champ de l'écart-type de chaque point</translation>
</message>
<message>
<source>Of one coordinate difference. By default it is estimated.</source>
<translation>D'une différence de coordonnée. Par défaut, il est estimé.</translation>
</message>
<message>
<source>Or one for all points</source>
<translation>Ou un seul pour tous les points</translation>
</message>
<message>
<source>Id field of the new frame's layer</source>
<translation>Champ d'identifiant de la couche du nouveau cadre</translation>
</message>
<message>
<source>By default the field of the same name as in the control points.</source>
<translation>Par défaut le champ de même nom que dans les points d'ajustage.</translation>
</message>
<message>
<source>Check points: field with new east</source>
<translation>Points de contrôle : champ du nouvel est</translation>
</message>
<message>
<source>Check points: field with new north</source>
<translation>Points de contrôle : champ du nouveau nord</translation>
</message>
<message>
<source>Square the derivative, to bring out its ridges</source>
<translation>Élever la dérivée au carré, pour faire ressortir ses crêtes</translation>
</message>
<message>
<source>Residual, signal and noise</source>
<translation>Résidu, signal et bruit</translation>
</message>
<message>
<source>Signal on a grid</source>
<translation>Signal sur une grille</translation>
</message>
<message>
<source>Derivative of the signal</source>
<translation>Dérivée du signal</translation>
</message>
<message>
<source>Accuracy</source>
<translation>Précision</translation>
</message>
<message>
<source>Check points' errors</source>
<translation>Erreurs des points de contrôle</translation>
</message>
<message>
<source>RMSE (leave-one-out, 2D)</source>
<translation>RMSE (leave-one-out, 2D)</translation>
</message>
<message>
<source>Standard deviation of the noise, in one coordinate</source>
<translation>Écart-type du bruit, sur une coordonnée</translation>
</message>
<message>
<source>Share within the 95 % circles (leave-one-out)</source>
<translation>Part dans les cercles à 95 % (leave-one-out)</translation>
</message>
<message>
<source>Number of outliers</source>
<translation>Nombre de points aberrants</translation>
</message>
<message>
<source>RMSE at the check points (2D)</source>
<translation>RMSE aux points de contrôle (2D)</translation>
</message>
<message>
<source>Floes: regions of like distortion</source>
<translation>Blocs : régions de même distorsion</translation>
</message>
<message>
<source>schollen, regions, blocks, distortion, segmentation, cadastre, landslide</source>
<translation>schollen, régions, blocs, distorsion, segmentation, cadastre, glissement</translation>
</message>
<message>
<source>Divides a distortion model's area into floes: regions that are shifted as one. Their borders follow the ridges of the derivative map, where the old network is under tension. The model file comes from 'Distortion between two frames' or from 'Movement of marked points'.</source>
<translation>Divise la zone d'un modèle de distorsion en blocs : des régions décalées d'un seul tenant. Leurs limites suivent les crêtes de la carte de la dérivée, là où l'ancien réseau présente des tensions. Le fichier de modèle provient de « Distorsion entre deux cadres de référence » ou de « Mouvement de points matérialisés ».</translation>
</message>
<message>
<source>Each polygon has the mean of the signal's smooth part (shift_x, shift_y, and their length shift), how far the signal departs from that (spread), its area, and its number of control points. The shifts are those left after the trend.</source>
<translation>Chaque polygone porte la moyenne de la partie lisse du signal (shift_x, shift_y et leur longueur shift), l'écart du signal à celle-ci (spread), sa surface et son nombre de points d'ajustage. Les décalages sont ceux qui restent après la tendance.</translation>
</message>
<message>
<source>A larger threshold gives fewer floes. The log states the one that was used.</source>
<translation>Un seuil plus grand donne moins de blocs. Le journal indique celui qui a été utilisé.</translation>
</message>
<message>
<source>Distortion model file</source>
<translation>Fichier du modèle de distorsion</translation>
</message>
<message>
<source>Least difference in shift between floes (not set: from the model)</source>
<translation>Plus petite différence de décalage entre blocs (non définie : selon le modèle)</translation>
</message>
<message>
<source>A length in the units of the new frame, or in metres if that is in degrees. By default a little more than the model's own error.</source>
<translation>Une longueur dans les unités du nouveau cadre, ou en mètres s'il est en degrés. Par défaut un peu plus que l'erreur propre du modèle.</translation>
</message>
<message>
<source>Floes</source>
<translation>Blocs</translation>
</message>
<message>
<source>Number of floes</source>
<translation>Nombre de blocs</translation>
</message>
<message>
<source>Lay out triangles</source>
<translation>Construire des triangles</translation>
</message>
<message>
<source>mesh, triangulation, tinshift, fineltra, strain, ellipse, cadastre</source>
<translation>maillage, triangulation, tinshift, fineltra, déformation, ellipse, cadastre</translation>
</message>
<message>
<source>Turns a distortion model into a mesh of few, well-shaped triangles, with an affine transformation in each. The mesh stays within the tolerance of the model everywhere, not only at its vertices.</source>
<translation>Convertit un modèle de distorsion en un maillage de triangles peu nombreux et bien formés, avec une transformation affine dans chacun. Le maillage respecte partout la tolérance par rapport au modèle, pas seulement à ses sommets.</translation>
</message>
<message>
<source>With control points as the only vertices that may be impossible. The triangles that miss the tolerance are then red on the map, and listed in the log.</source>
<translation>Avec les points d'ajustage pour seuls sommets, cela peut être impossible. Les triangles hors tolérance sont alors rouges sur la carte et énumérés dans le journal.</translation>
</message>
<message>
<source>Each triangle has its largest error, its scale and strain in ppm (mm/km), and its clockwise rotation in arc seconds. Its ellipse shows, exaggerated, what becomes of a circle. Use the model file to transform data, or export it for other programs.</source>
<translation>Chaque triangle porte sa plus grande erreur, son échelle et sa déformation en ppm (mm/km), et sa rotation horaire en secondes d'arc. Son ellipse montre, en l'exagérant, ce que devient un cercle. Utilisez le fichier de modèle pour transformer des données, ou exportez-le pour d'autres programmes.</translation>
</message>
<message>
<source>Tolerance (empty: from the model's accuracy)</source>
<translation>Tolérance (vide : selon la précision du modèle)</translation>
</message>
<message>
<source>The largest distance from the model, in the new frame's unit, or in metres if that is degrees. By default up to a quarter of the model's own error.</source>
<translation>Le plus grand écart au modèle, dans l'unité du nouveau cadre, ou en mètres s'il est en degrés. Par défaut jusqu'à un quart de l'erreur propre du modèle.</translation>
</message>
<message>
<source>the whole signal</source>
<translation>tout le signal</translation>
</message>
<message>
<source>its smooth part</source>
<translation>sa partie lisse</translation>
</message>
<message>
<source>Follow</source>
<translation>Suivre</translation>
</message>
<message>
<source>The whole signal is more accurate. Its smooth part needs fewer triangles.</source>
<translation>Tout le signal est plus précis. Sa partie lisse demande moins de triangles.</translation>
</message>
<message>
<source>Distortion model</source>
<translation>Modèle de distorsion</translation>
</message>
<message>
<source>anywhere</source>
<translation>n'importe où</translation>
</message>
<message>
<source>control points only</source>
<translation>points d'ajustage seulement</translation>
</message>
<message>
<source>Vertices</source>
<translation>Sommets</translation>
</message>
<message>
<source>Triangles</source>
<translation>Triangles</translation>
</message>
<message>
<source>Deformation ellipses</source>
<translation>Ellipses de déformation</translation>
</message>
<message>
<source>Mesh as a model file</source>
<translation>Maillage comme fichier de modèle</translation>
</message>
<message>
<source>Number of triangles</source>
<translation>Nombre de triangles</translation>
</message>
<message>
<source>Number of vertices</source>
<translation>Nombre de sommets</translation>
</message>
<message>
<source>Largest distance from the model</source>
<translation>Plus grand écart au modèle</translation>
</message>
<message>
<source>Number of triangles that miss the tolerance</source>
<translation>Nombre de triangles hors tolérance</translation>
</message>
<message>
<source>Transform a vector layer</source>
<translation>Transformer une couche vectorielle</translation>
</message>
<message>
<source>rubber sheet, cadastre, tinshift, fineltra, lv03, lv95, registration</source>
<translation>cadastre, tinshift, fineltra, mn03, mn95, lv03, lv95, recalage</translation>
</message>
<message>
<source>Moves every vertex of a layer of any geometry type into another frame. Attributes, Z, M and arcs stay; a registration moves Z too. Polygons that shared a boundary still do, and the log gives the largest change of an area.</source>
<translation>Déplace chaque sommet d'une couche, quel que soit son type de géométrie, dans un autre cadre. Les attributs, Z, M et les arcs sont conservés ; un recalage déplace aussi Z. Les polygones qui partageaient une limite la partagent toujours, et le journal donne la plus grande variation de surface.</translation>
</message>
<message>
<source>Where the model knows its accuracy, points get sigma_x and sigma_y: the standard deviations of the difference from a new measurement of that point.</source>
<translation>Lorsque le modèle connaît sa précision, les points reçoivent sigma_x et sigma_y : les écarts-types de la différence avec une nouvelle mesure de ce point.</translation>
</message>
<message>
<source>A feature is outside the valid area if any of its vertices is. Those that are left out go, unchanged, to the rejected features.</source>
<translation>Une entité est hors de la zone de validité si l'un de ses sommets l'est. Celles qui sont écartées vont, inchangées, dans les entités rejetées.</translation>
</message>
<message>
<source>Layer</source>
<translation>Couche</translation>
</message>
<message>
<source>Transformation</source>
<translation>Transformation</translation>
</message>
<message>
<source>Transformations (*.terrafit *.json *.dat *.DAT);;All files (*)</source>
<translation>Transformations (*.terrafit *.json *.dat *.DAT);;Tous les fichiers (*)</translation>
</message>
<message>
<source>A distortion model, a mesh or a registration; or a PROJ tinshift or FINELTRA file.</source>
<translation>Un modèle de distorsion, un maillage ou un recalage ; ou un fichier PROJ tinshift ou FINELTRA.</translation>
</message>
<message>
<source>Inverse: from the new frame back to the old</source>
<translation>Inverse : du nouveau cadre vers l'ancien</translation>
</message>
<message>
<source>stop</source>
<translation>arrêter</translation>
</message>
<message>
<source>trend only</source>
<translation>tendance seulement</translation>
</message>
<message>
<source>leave out</source>
<translation>écarter</translation>
</message>
<message>
<source>Outside the valid area</source>
<translation>Hors de la zone de validité</translation>
</message>
<message>
<source>The trend knows nothing of local distortion, so there is a step at the edge.</source>
<translation>La tendance ignore la distorsion locale, d'où un saut au bord.</translation>
</message>
<message>
<source>Add a vertex where a polygon's corner lies on a neighbour's edge</source>
<translation>Ajouter un sommet là où le coin d'un polygone est sur le côté d'un voisin</translation>
</message>
<message>
<source>Without it, a hairline gap or overlap opens there.</source>
<translation>Sinon, un infime trou ou chevauchement s'y ouvre.</translation>
</message>
<message>
<source>CRS of the old frame</source>
<translation>SCR de l'ancien cadre</translation>
</message>
<message>
<source>Where the transformation's file names none, or a wrong one.</source>
<translation>Si le fichier de la transformation n'en indique aucun, ou un faux.</translation>
</message>
<message>
<source>Transformed</source>
<translation>Transformé</translation>
</message>
<message>
<source>Rejected</source>
<translation>Rejeté</translation>
</message>
<message>
<source>Features written</source>
<translation>Entités écrites</translation>
</message>
<message>
<source>Features outside the valid area</source>
<translation>Entités hors de la zone de validité</translation>
</message>
<message>
<source>Largest change of a polygon's area</source>
<translation>Plus grande variation de surface d'un polygone</translation>
</message>
<message>
<source>Transform a raster</source>
<translation>Transformer un raster</translation>
</message>
<message>
<source>warp, orthophoto, dem, dsm, lv03, lv95, registration</source>
<translation>orthophoto, dem, mnt, mns, mn03, mn95, lv03, lv95, recalage</translation>
</message>
<message>
<source>Resamples a raster into another frame, with its cell size, bands, type and colours. Cells outside the transformation's valid area are left empty by default, and counted in the log.</source>
<translation>Rééchantillonne un raster dans un autre cadre, avec sa taille de cellule, ses bandes, son type et ses couleurs. Les cellules hors de la zone de validité de la transformation restent vides par défaut, et sont comptées dans le journal.</translation>
</message>
<message>
<source>Automatic resampling takes the nearest cell for a single band of whole numbers, which may be classes, and is bilinear otherwise.</source>
<translation>Le rééchantillonnage automatique prend la cellule la plus proche pour une bande unique d'entiers, qui peuvent être des classes, et il est bilinéaire sinon.</translation>
</message>
<message>
<source>A registration moves heights too. A single band is then taken as heights, unless it holds bytes or has a palette; turn that off under Advanced for other quantities.</source>
<translation>Un recalage déplace aussi les altitudes. Une bande unique est alors prise pour des altitudes, sauf si elle contient des octets ou a une palette ; pour d'autres grandeurs, désactivez cela dans les paramètres avancés.</translation>
</message>
<message>
<source>Raster</source>
<translation>Raster</translation>
</message>
<message>
<source>nearest neighbour</source>
<translation>plus proche voisin</translation>
</message>
<message>
<source>bilinear</source>
<translation>bilinéaire</translation>
</message>
<message>
<source>cubic</source>
<translation>cubique</translation>
</message>
<message>
<source>automatic</source>
<translation>automatique</translation>
</message>
<message>
<source>Resampling</source>
<translation>Rééchantillonnage</translation>
</message>
<message>
<source>A single band holds heights</source>
<translation>Une bande unique contient des altitudes</translation>
</message>
<message>
<source>Transformed raster</source>
<translation>Raster transformé</translation>
</message>
<message>
<source>Transform a file</source>
<translation>Transformer un fichier</translation>
</message>
<message>
<source>ltop, koo, geopackage, las, laz, xyz, csv, lv03, lv95, registration</source>
<translation>ltop, koo, geopackage, las, laz, xyz, csv, mn03, mn95, lv03, lv95, recalage</translation>
</message>
<message>
<source>Copies a file with new coordinates and all else unchanged: an LTOP .koo file, a whole GeoPackage with all its vector layers, a LAS or LAZ point cloud, or XYZ or CSV text. Give the output the same extension.</source>
<translation>Copie un fichier avec de nouvelles coordonnées, tout le reste étant inchangé : un fichier LTOP .koo, un GeoPackage entier avec toutes ses couches vectorielles, un nuage de points LAS ou LAZ, ou du texte XYZ ou CSV. Donnez la même extension à la sortie.</translation>
</message>
<message>
<source>A GeoPackage keeps its feature ids, attributes, tables, styles and relations. Points and features that are left out are counted in the log. A registration moves heights too, except in LTOP files.</source>
<translation>Un GeoPackage garde ses identifiants d'entités, attributs, tables, styles et relations. Les points et entités écartés sont comptés dans le journal. Un recalage déplace aussi les altitudes, sauf dans les fichiers LTOP.</translation>
</message>
<message>
<source>File</source>
<translation>Fichier</translation>
</message>
<message>
<source>Points and layers (*.gpkg *.koo *.KOO *.las *.laz *.csv *.xyz *.txt);;All (*)</source>
<translation>Points et couches (*.gpkg *.koo *.KOO *.las *.laz *.csv *.xyz *.txt);;Tous (*)</translation>
</message>
<message>
<source>Columns of a text file</source>
<translation>Colonnes d'un fichier texte</translation>
</message>
<message>
<source>East, north and height, by name or number, such as E,N,H or 2,3. Empty: recognised from the header.</source>
<translation>Est, nord et altitude, par nom ou numéro, par exemple E,N,H ou 2,3. Vide : reconnues d'après l'en-tête.</translation>
</message>
<message>
<source>Transformed file</source>
<translation>Fichier transformé</translation>
</message>
<message>
<source>All files (*)</source>
<translation>Tous les fichiers (*)</translation>
</message>
<message>
<source>Points or features written</source>
<translation>Points ou entités écrits</translation>
</message>
<message>
<source>Points or features outside the valid area</source>
<translation>Points ou entités hors de la zone de validité</translation>
</message>
<message>
<source>Export a transformation</source>
<translation>Exporter une transformation</translation>
</message>
<message>
<source>tinshift, ntv2, gsb, fineltra, proj, grid shift</source>
<translation>tinshift, ntv2, gsb, fineltra, proj, grille de décalage</translation>
</message>
<message>
<source>Writes a distortion model or a mesh for programs that do not have terrafit.</source>
<translation>Écrit un modèle de distorsion ou un maillage pour les programmes qui n'ont pas terrafit.</translation>
</message>
<message>
<source>PROJ tinshift (.json) and FINELTRA (.dat) hold triangles. A mesh keeps its own, and a distortion model first gets a mesh within the tolerance. NTv2 (.gsb) is a grid of shifts in longitude and latitude, made fine enough for the tolerance; it needs the CRS of both frames.</source>
<translation>PROJ tinshift (.json) et FINELTRA (.dat) contiennent des triangles. Un maillage garde les siens, et un modèle de distorsion reçoit d'abord un maillage dans la tolérance. NTv2 (.gsb) est une grille de décalages en longitude et latitude, assez fine pour la tolérance ; il lui faut le SCR des deux cadres.</translation>
</message>
<message>
<source>The log gives a PROJ string that applies the file, east first. The manual's page on transformations shows how to make it QGIS's own transformation between the two CRSs.</source>
<translation>Le journal donne une chaîne PROJ qui applique le fichier, l'est en premier. La page du manuel sur les transformations montre comment en faire la transformation de QGIS entre les deux SCR.</translation>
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
<translation>Fichier exporté</translation>
</message>
<message>
<source>PROJ string</source>
<translation>Chaîne PROJ</translation>
</message>
<message>
<source>Import triangles</source>
<translation>Importer des triangles</translation>
</message>
<message>
<source>mesh, tinshift, fineltra, chenyx06, strain, ellipse</source>
<translation>maillage, tinshift, fineltra, chenyx06, déformation, ellipse</translation>
</message>
<message>
<source>Reads a PROJ tinshift file or a FINELTRA file, and keeps its triangles exactly as they are. They are drawn in the old frame, each with its scale and strain in ppm (mm/km), its clockwise rotation in arc seconds, and its deformation ellipse.</source>
<translation>Lit un fichier PROJ tinshift ou FINELTRA, et garde ses triangles tels quels. Ils sont dessinés dans l'ancien cadre, chacun avec son échelle et sa déformation en ppm (mm/km), sa rotation horaire en secondes d'arc et son ellipse de déformation.</translation>
</message>
<message>
<source>FINELTRA files name no CRS. Switzerland's LV03 and LV95 are recognised by their numbers; for other frames, give the CRSs here.</source>
<translation>Les fichiers FINELTRA n'indiquent aucun SCR. Les cadres suisses MN03 et MN95 sont reconnus à leurs valeurs ; pour d'autres cadres, indiquez les SCR ici.</translation>
</message>
<message>
<source>To transform data you need not import the file: the transform algorithms read it directly.</source>
<translation>Pour transformer des données, il n'est pas nécessaire d'importer le fichier : les algorithmes de transformation le lisent directement.</translation>
</message>
<message>
<source>Tinshift or FINELTRA file</source>
<translation>Fichier tinshift ou FINELTRA</translation>
</message>
<message>
<source>Registration</source>
<translation>Recalage</translation>
</message>
<message>
<source>Register one survey on another</source>
<translation>Recaler un levé sur un autre</translation>
</message>
<message>
<source>icp, align, co-registration, drone, uav, lidar, point cloud, dsm, doming, nonrigid</source>
<translation>icp, aligner, recalage, drone, uav, lidar, nuage de points, mns, bombement, non rigide</translation>
</message>
<message>
<source>Lays the moving survey on the fixed one: removes its shift, tilt and turn and, if the data show one, a smooth bend such as the dome of a drone survey. Choose a layer or files (LAS, LAZ, text, a DSM raster) for each and press Run. They must overlap, but may start many point spacings and some degrees apart.</source>
<translation>Pose le levé mobile sur le levé fixe : supprime son décalage, son inclinaison et sa rotation et, si les données en montrent une, une courbure lisse comme le bombement d'un levé par drone. Choisissez pour chacun une couche ou des fichiers (LAS, LAZ, texte, un raster MNS) et exécutez. Ils doivent se recouvrir, mais peuvent être au départ distants de nombreux espacements de points et de quelques degrés.</translation>
</message>
<message>
<source>The fit uses the ground points of LAS and LAZ files, and then every point is moved, with its attributes. For a large cloud, skip the layer and write a LAZ file. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>L'ajustement utilise les points du sol des fichiers LAS et LAZ, puis chaque point est déplacé, avec ses attributs. Pour un grand nuage, ignorez la couche et écrivez un fichier LAZ. Pour les lignes et les polygones, les sommets sont utilisés ; les lignes ne servent pas de lignes de rupture.</translation>
</message>
<message>
<source>Ground that has really changed, such as a landslide, is found and left out of the fit, so the change stays. Gentle change as wide as half the site cannot be told from a bend: if you expect that, draw polygons on the ground that is stable.</source>
<translation>Le sol qui a réellement changé, comme un glissement de terrain, est détecté et écarté de l'ajustement, de sorte que le changement subsiste. Un changement doux large comme la moitié du site ne se distingue pas d'une courbure : si vous en attendez un, dessinez des polygones sur le sol stable.</translation>
</message>
<message>
<source>The vectors hold the shift (dx, dy, dz) and its standard deviations. Flat ground fixes no horizontal shift, and they then say so. The model file moves other layers, rasters and files in the same way, and carries the uncertainty into a change between two surveys.</source>
<translation>Les vecteurs contiennent le décalage (dx, dy, dz) et ses écarts-types. Un sol plat ne détermine aucun décalage horizontal, et ils l'indiquent alors. Le fichier de modèle déplace de la même façon d'autres couches, rasters et fichiers, et reporte l'incertitude dans le changement entre deux levés.</translation>
</message>
<message>
<source>Fixed survey</source>
<translation>Levé fixe</translation>
</message>
<message>
<source>Moving survey</source>
<translation>Levé mobile</translation>
</message>
<message>
<source>Height field of both layers</source>
<translation>Champ d'altitude des deux couches</translation>
</message>
<message>
<source>Taken for a survey whose own field is left empty.</source>
<translation>Utilisé pour un levé dont le propre champ est laissé vide.</translation>
</message>
<message>
<source>Standard deviation field of both</source>
<translation>Champ d'écart-type des deux couches</translation>
</message>
<message>
<source>rigid</source>
<translation>rigide</translation>
</message>
<message>
<source>nonrigid</source>
<translation>non rigide</translation>
</message>
<message>
<source>Kind of motion</source>
<translation>Type de mouvement</translation>
</message>
<message>
<source>Automatic adds a bend only if the data clearly show one.</source>
<translation>Automatique n'ajoute une courbure que si les données la montrent clairement.</translation>
</message>
<message>
<source>Stable ground</source>
<translation>Sol stable</translation>
</message>
<message>
<source>Drawn on the fixed survey. Only the ground inside is fitted on.</source>
<translation>Dessiné sur le levé fixe. Seul le sol à l'intérieur sert à l'ajustement.</translation>
</message>
<message>
<source>windowed likelihood</source>
<translation>vraisemblance par fenêtres</translation>
</message>
<message>
<source>Method</source>
<translation>Méthode</translation>
</message>
<message>
<source>The windowed likelihood of Wiens et al. (2021) is slower and less accurate.</source>
<translation>La vraisemblance par fenêtres de Wiens et al. (2021) est plus lente et moins précise.</translation>
</message>
<message>
<source>Windows: number along the longer side</source>
<translation>Fenêtres : nombre sur le plus long côté</translation>
</message>
<message>
<source>Not set: from the data.</source>
<translation>Non défini : selon les données.</translation>
</message>
<message>
<source>Windows: overlap, as a share</source>
<translation>Fenêtres : recouvrement, en fraction</translation>
</message>
<message>
<source>Windows: points of each survey</source>
<translation>Fenêtres : points de chaque levé</translation>
</message>
<message>
<source>thin-plate spline</source>
<translation>spline plaque mince</translation>
</message>
<message>
<source>Gaussian process</source>
<translation>Processus gaussien</translation>
</message>
<message>
<source>Windows: smoothing</source>
<translation>Fenêtres : lissage</translation>
</message>
<message>
<source>Windows: penalty on shifts (λ)</source>
<translation>Fenêtres : pénalité sur les décalages (λ)</translation>
</message>
<message>
<source>Windows: penalty on turns (κ)</source>
<translation>Fenêtres : pénalité sur les rotations (κ)</translation>
</message>
<message>
<source>Windows: largest shift, in CRS units</source>
<translation>Fenêtres : décalage maximal, en unités du SCR</translation>
</message>
<message>
<source>Windows: largest turn, in degrees</source>
<translation>Fenêtres : rotation maximale, en degrés</translation>
</message>
<message>
<source>Registered points</source>
<translation>Points recalés</translation>
</message>
<message>
<source>Registered points as a file</source>
<translation>Points recalés dans un fichier</translation>
</message>
<message>
<source>LAZ files (*.laz);;LAS files (*.las);;CSV files (*.csv)</source>
<translation>Fichiers LAZ (*.laz);;Fichiers LAS (*.las);;Fichiers CSV (*.csv)</translation>
</message>
<message>
<source>Shifts</source>
<translation>Décalages</translation>
</message>
<message>
<source>Changed ground</source>
<translation>Sol modifié</translation>
</message>
<message>
<source>Misfit in height before, at held-out stable points</source>
<translation>Écart en altitude avant, aux points stables mis de côté</translation>
</message>
<message>
<source>Misfit in height after, at held-out stable points</source>
<translation>Écart en altitude après, aux points stables mis de côté</translation>
</message>
<message>
<source>Share of the common ground that has changed</source>
<translation>Part du sol commun qui a changé</translation>
</message>
<message>
<source>Change and deformation</source>
<translation>Changement et déformation</translation>
</message>
<message>
<source>Change and volumes between two surveys</source>
<translation>Changement et volumes entre deux levés</translation>
</message>
<message>
<source>volume, cut, fill, stockpile, dod, difference, erosion, m3c2, level of detection</source>
<translation>volume, déblai, remblai, stock, dod, différence, érosion, m3c2, seuil de détection</translation>
</message>
<message>
<source>Subtracts an earlier survey from a later one, marks where the difference is significant, and gives cut, fill and net volume with their standard deviations. The surveys need not share any point. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Soustrait un levé antérieur d'un levé ultérieur, marque où la différence est significative, et donne le déblai, le remblai et le volume net avec leurs écarts-types. Les levés n'ont besoin d'aucun point commun. Pour les lignes et les polygones, les sommets sont utilisés ; les lignes ne servent pas de lignes de rupture.</translation>
</message>
<message>
<source>For a stockpile, give a base level or a design surface in place of the earlier survey, and the pile's outline as a zone.</source>
<translation>Pour un stock, donnez un niveau de base ou une surface de projet à la place du levé antérieur, et le contour du tas comme zone.</translation>
</message>
<message>
<source>With zones there is a row of volumes for each, and the net volume is that of all zones together. A volume's standard deviation allows for the way that errors in neighbouring cells go together.</source>
<translation>Avec des zones, il y a une ligne de volumes pour chacune, et le volume net est celui de toutes les zones réunies. L'écart-type d'un volume tient compte de la corrélation des erreurs entre cellules voisines.</translation>
</message>
<message>
<source>An error common to a whole survey cannot be seen in its points. Register one survey on the other and give the registration's model file: it is applied, unless it has been already, and its error is carried into the variance and the volumes.</source>
<translation>Une erreur commune à tout un levé ne se voit pas dans ses points. Recalez un levé sur l'autre et donnez le fichier de modèle du recalage : il est appliqué, s'il ne l'a pas déjà été, et son erreur est reportée dans la variance et les volumes.</translation>
</message>
<message>
<source>Earlier survey</source>
<translation>Levé antérieur</translation>
</message>
<message>
<source>Base level, in place of the earlier survey</source>
<translation>Niveau de base, à la place du levé antérieur</translation>
</message>
<message>
<source>The earlier survey is a design surface</source>
<translation>Le levé antérieur est une surface de projet</translation>
</message>
<message>
<source>It is then exact: flat triangles between its vertices, without an error.</source>
<translation>Elle est alors exacte : des triangles plans entre ses sommets, sans erreur.</translation>
</message>
<message>
<source>Registration (model file)</source>
<translation>Recalage (fichier de modèle)</translation>
</message>
<message>
<source>Whichever survey then fits the other</source>
<translation>Le levé qui s'accorde ensuite avec l'autre</translation>
</message>
<message>
<source>The later survey</source>
<translation>Le levé ultérieur</translation>
</message>
<message>
<source>The earlier survey</source>
<translation>Le levé antérieur</translation>
</message>
<message>
<source>Neither: it has been applied</source>
<translation>Aucun : il a déjà été appliqué</translation>
</message>
<message>
<source>The registration moves</source>
<translation>Le recalage déplace</translation>
</message>
<message>
<source>Zones for volumes</source>
<translation>Zones pour les volumes</translation>
</message>
<message>
<source>Confidence</source>
<translation>Niveau de confiance</translation>
</message>
<message>
<source>Of the significance test and the intervals, as 0.95 or as 95.</source>
<translation>Du test de signification et des intervalles, sous la forme 0.95 ou 95.</translation>
</message>
<message>
<source>Control the false discovery rate</source>
<translation>Contrôler le taux de fausses découvertes</translation>
</message>
<message>
<source>A map tests many cells at once, and at 0.95 one unchanged cell in 20 is marked. With this, at most one marked cell in 20 is unchanged, on average.</source>
<translation>Une carte teste de nombreuses cellules à la fois, et à 0.95 une cellule inchangée sur 20 est marquée. Avec cette option, au plus une cellule marquée sur 20 est inchangée, en moyenne.</translation>
</message>
<message>
<source>Down-weight them if they are errors, but not if they are real.</source>
<translation>Réduisez leur poids si ce sont des erreurs, mais pas s'ils sont réels.</translation>
</message>
<message>
<source>Change (later minus earlier)</source>
<translation>Changement (ultérieur moins antérieur)</translation>
</message>
<message>
<source>Significant (-1, 0, 1)</source>
<translation>Significatif (-1, 0, 1)</translation>
</message>
<message>
<source>Volumes</source>
<translation>Volumes</translation>
</message>
<message>
<source>Net volume</source>
<translation>Volume net</translation>
</message>
<message>
<source>Standard deviation of the net volume</source>
<translation>Écart-type du volume net</translation>
</message>
<message>
<source>Cut volume</source>
<translation>Volume de déblai</translation>
</message>
<message>
<source>Fill volume</source>
<translation>Volume de remblai</translation>
</message>
<message>
<source>Deformation over several epochs</source>
<translation>Déformation sur plusieurs époques</translation>
</message>
<message>
<source>monitoring, laser scan, tls, settlement, subsidence, dam, wall, time series, m3c2</source>
<translation>surveillance, scan laser, tls, tassement, affaissement, barrage, mur, série temporelle, m3c2</translation>
</message>
<message>
<source>Finds what has moved since the first of several scans or surveys, by how much, and whether it is real. Give a layer with a time field, or a file for each epoch. No point needs to be measured twice, but all epochs must be in one datum: register them first if they are not. Of lines and polygons the vertices are taken; lines do not act as breaklines.</source>
<translation>Trouve ce qui a bougé depuis le premier de plusieurs scans ou levés, de combien, et si c'est réel. Donnez une couche avec un champ de temps, ou un fichier par époque. Aucun point n'a besoin d'être mesuré deux fois, mais toutes les époques doivent être dans le même datum : sinon, recalez-les d'abord. Pour les lignes et les polygones, les sommets sont utilisés ; les lignes ne servent pas de lignes de rupture.</translation>
</message>
<message>
<source>Each raster has a band for each later epoch and each time to predict, named by its time. From QGIS 3.38 on, bands with dates play in the temporal controller.</source>
<translation>Chaque raster a une bande pour chaque époque ultérieure et chaque instant à prédire, nommée d'après son temps. À partir de QGIS 3.38, les bandes datées s'animent dans le contrôleur temporel.</translation>
</message>
<message>
<source>Walls and dams are recognised. Their rasters and regions are a view from the front, without a CRS, and the filtered points carry the displacement in 3D as dx, dy and dz.</source>
<translation>Les murs et les barrages sont reconnus. Leurs rasters et régions sont une vue de face, sans SCR, et les points filtrés portent le déplacement en 3D dans dx, dy et dz.</translation>
</message>
<message>
<source>The automatic method pools smooth motion over thousands of points, and follows the nearest points where the change is rough. Clustered correlograms are the method of Harmening and Neuner (2020), for smooth objects.</source>
<translation>La méthode automatique moyenne un mouvement lisse sur des milliers de points, et suit les points les plus proches là où le changement est irrégulier. Les corrélogrammes par groupes sont la méthode de Harmening et Neuner (2020), pour les objets lisses.</translation>
</message>
<message>
<source>Epochs</source>
<translation>Époques</translation>
</message>
<message>
<source>Time field of the layer</source>
<translation>Champ de temps de la couche</translation>
</message>
<message>
<source>Times of the files, in their order (numbers or dates, with commas between)</source>
<translation>Temps des fichiers, dans leur ordre (nombres ou dates, séparés par des virgules)</translation>
</message>
<message>
<source>By default the dates in the files' names.</source>
<translation>Par défaut les dates figurant dans les noms des fichiers.</translation>
</message>
<message>
<source>Or a saved deformation model</source>
<translation>Ou un modèle de déformation enregistré</translation>
</message>
<message>
<source>Other times to predict (with commas between)</source>
<translation>Autres instants à prédire (séparés par des virgules)</translation>
</message>
<message>
<source>Vertical</source>
<translation>Verticale</translation>
</message>
<message>
<source>Along the surface normal</source>
<translation>Selon la normale à la surface</translation>
</message>
<message>
<source>Direction</source>
<translation>Direction</translation>
</message>
<message>
<source>Automatic is vertical on the ground, and along the normal on a wall or dam.</source>
<translation>Automatique est verticale sur le sol, et selon la normale sur un mur ou un barrage.</translation>
</message>
<message>
<source>On a wall, count the other side as the front</source>
<translation>Sur un mur, prendre l'autre côté comme face avant</translation>
</message>
<message>
<source>Clustered correlograms</source>
<translation>Corrélogrammes par groupes</translation>
</message>
<message>
<source>Filtered points</source>
<translation>Points filtrés</translation>
</message>
<message>
<source>Regions that moved</source>
<translation>Régions qui ont bougé</translation>
</message>
<message>
<source>Noise of a point (standard deviation)</source>
<translation>Bruit d'un point (écart-type)</translation>
</message>
<message>
<source>Movement of marked points</source>
<translation>Mouvement de points matérialisés</translation>
</message>
<message>
<source>landslide, sliding slope, glacier, velocity, monitoring, markers, strain</source>
<translation>glissement de terrain, versant instable, glacier, vitesse, surveillance, repères, déformation</translation>
</message>
<message>
<source>Maps how a slope or a glacier moves sideways, from marked points that were each measured twice or more. Choose a layer with a point for every measurement, the field that names the marker, and the field with the date or time. The times need not be even, or the same for all markers.</source>
<translation>Cartographie le mouvement horizontal d'un versant ou d'un glacier, à partir de points matérialisés mesurés chacun au moins deux fois. Choisissez une couche avec un point par mesure, le champ qui nomme le repère et le champ de la date ou du temps. Les temps n'ont pas besoin d'être réguliers, ni identiques pour tous les repères.</translation>
</message>
<message>
<source>Each marker's velocity (vel) is split into the mean motion of the slope (shift), its local variation (signal) and the marker's own error (noise). 'disp' is how far the marker moved in its own 'span' of time. Motion is taken to be steady; heights are not used.</source>
<translation>La vitesse de chaque repère (vel) est séparée en le mouvement moyen du versant (shift), sa variation locale (signal) et l'erreur propre du repère (noise). 'disp' est la distance parcourue par le repère pendant sa propre durée 'span'. Le mouvement est supposé uniforme ; les altitudes ne sont pas utilisées.</translation>
</message>
<message>
<source>The velocity raster has four bands: speed, east, north and a component's standard deviation. The derivative, in mm/km per unit of time, is high where the ground is sheared or stretched.</source>
<translation>Le raster de vitesse a quatre bandes : norme, est, nord et écart-type d'une composante. La dérivée, en mm/km par unité de temps, est élevée là où le sol est cisaillé ou étiré.</translation>
</message>
<message>
<source>The model file moves a place from the first time to the last. 'Floes' finds the blocks that move as one in it.</source>
<translation>Le fichier de modèle déplace un lieu du premier instant au dernier. « Blocs » y trouve les blocs qui se déplacent d'un seul tenant.</translation>
</message>
<message>
<source>Measured positions</source>
<translation>Positions mesurées</translation>
</message>
<message>
<source>Field with the marker's id</source>
<translation>Champ de l'identifiant du repère</translation>
</message>
<message>
<source>Field with the date or time</source>
<translation>Champ de la date ou du temps</translation>
</message>
<message>
<source>Day</source>
<translation>Jour</translation>
</message>
<message>
<source>Year</source>
<translation>An</translation>
</message>
<message>
<source>Velocities per</source>
<translation>Vitesses par</translation>
</message>
<message>
<source>For dates. Times that are plain numbers keep their own unit.</source>
<translation>Pour les dates. Les temps qui sont de simples nombres gardent leur propre unité.</translation>
</message>
<message>
<source>Shift, signal and noise</source>
<translation>Décalage, signal et bruit</translation>
</message>
<message>
<source>Velocity</source>
<translation>Vitesse</translation>
</message>
<message>
<source>Derivative</source>
<translation>Dérivée</translation>
</message>
<message>
<source>Mean velocity, east</source>
<translation>Vitesse moyenne, est</translation>
</message>
<message>
<source>Mean velocity, north</source>
<translation>Vitesse moyenne, nord</translation>
</message>
<message>
<source>RMSE of the velocity (leave-one-out, 2D)</source>
<translation>RMSE de la vitesse (leave-one-out, 2D)</translation>
</message>
<message>
<source>Standard deviation of the noise, in one component</source>
<translation>Écart-type du bruit, sur une composante</translation>
</message>
<message>
<source>Warped kriging of station data</source>
<translation>Krigeage de données de stations avec déformation de l'espace</translation>
</message>
<message>
<source>rain, gauge, weather, air quality, interpolation, nonstationary, anisotropy</source>
<translation>pluie, pluviomètre, météo, qualité de l'air, interpolation, non stationnaire, anisotropie</translation>
</message>
<message>
<source>Maps rain, temperature or air quality from stations, with a band and a variance for each period. Stations along a valley agree over long distances, and across a ridge they do not. The map is warped until distance means the same everywhere, and kriged there.</source>
<translation>Cartographie la pluie, la température ou la qualité de l'air à partir de stations, avec une bande et une variance par période. Les stations d'une même vallée concordent sur de longues distances, mais pas de part et d'autre d'une crête. La carte est déformée jusqu'à ce que la distance ait partout le même sens, puis krigée dans cet espace.</translation>
</message>
<message>
<source>If the table has a row a station, choose its value fields, one for each period. If it has a row a station and time, choose the value field and the time field. Gaps are fine. A warp shows best in 30 or more stations and 20 or more periods.</source>
<translation>Si la table a une ligne par station, choisissez ses champs de valeur, un par période. Si elle a une ligne par station et par instant, choisissez le champ de valeur et le champ de temps. Les lacunes sont admises. Une déformation se révèle le mieux à partir de 30 stations et 20 périodes.</translation>
</message>
<message>
<source>The automatic warp is used only if it predicts held-out stations better than ordinary kriging. The log and the report say which won, and by how much.</source>
<translation>La déformation automatique n'est utilisée que si elle prédit les stations mises de côté mieux que le krigeage ordinaire. Le journal et le rapport disent lequel l'a emporté, et de combien.</translation>
</message>
<message>
<source>For rain, choose the square root. For values that depend on height, give an elevation raster as the covariate.</source>
<translation>Pour la pluie, choisissez la racine carrée. Pour des valeurs qui dépendent de l'altitude, donnez un raster d'altitude comme covariable.</translation>
</message>
<message>
<source>Stations</source>
<translation>Stations</translation>
</message>
<message>
<source>Rows at one place are one station.</source>
<translation>Les lignes situées au même endroit forment une station.</translation>
</message>
<message>
<source>Value fields, one for each period</source>
<translation>Champs de valeur, un par période</translation>
</message>
<message>
<source>or one value field</source>
<translation>ou un seul champ de valeur</translation>
</message>
<message>
<source>Without a time field, there is a single period.</source>
<translation>Sans champ de temps, il n'y a qu'une période.</translation>
</message>
<message>
<source>with its time field</source>
<translation>avec son champ de temps</translation>
</message>
<message>
<source>Dates or numbers.</source>
<translation>Dates ou nombres.</translation>
</message>
<message>
<source>each time or field</source>
<translation>chaque instant ou champ</translation>
</message>
<message>
<source>a number of days</source>
<translation>un nombre de jours</translation>
</message>
<message>
<source>a calendar month</source>
<translation>un mois civil</translation>
</message>
<message>
<source>a calendar year</source>
<translation>une année civile</translation>
</message>
<message>
<source>A period is</source>
<translation>Une période est</translation>
</message>
<message>
<source>Value fields count as successive days, unless their names are dates.</source>
<translation>Les champs de valeur comptent comme des jours successifs, sauf si leurs noms sont des dates.</translation>
</message>
<message>
<source>Number of days</source>
<translation>Nombre de jours</translation>
</message>
<message>
<source>sum</source>
<translation>somme</translation>
</message>
<message>
<source>mean</source>
<translation>moyenne</translation>
</message>
<message>
<source>A period's value is the</source>
<translation>La valeur d'une période est la</translation>
</message>
<message>
<source>A sum needs every time of the period, and a mean three quarters of them.</source>
<translation>Une somme exige tous les instants de la période, et une moyenne les trois quarts.</translation>
</message>
<message>
<source>none</source>
<translation>sans</translation>
</message>
<message>
<source>square root</source>
<translation>racine carrée</translation>
</message>
<message>
<source>logarithm</source>
<translation>logarithme</translation>
</message>
<message>
<source>Transform</source>
<translation>Transformation des valeurs</translation>
</message>
<message>
<source>For skewed values that cannot be negative. Results are in the values' units.</source>
<translation>Pour des valeurs asymétriques qui ne peuvent pas être négatives. Les résultats sont dans l'unité des valeurs.</translation>
</message>
<message>
<source>Covariate, such as height: raster</source>
<translation>Covariable, par exemple l'altitude : raster</translation>
</message>
<message>
<source>Covariate, such as height: the stations' field</source>
<translation>Covariable, par exemple l'altitude : champ des stations</translation>
</message>
<message>
<source>Without it, the stations take the raster's values.</source>
<translation>Sans ce champ, les stations prennent les valeurs du raster.</translation>
</message>
<message>
<source>B-spline</source>
<translation>B-spline</translation>
</message>
<message>
<source>Warp</source>
<translation>Déformation de l'espace</translation>
</message>
<message>
<source>The last two are the published methods, used whether or not they predict well. A thin-plate spline can fold.</source>
<translation>Les deux dernières sont les méthodes publiées, utilisées qu'elles prédisent bien ou non. Une spline plaque mince peut se replier.</translation>
</message>
<message>
<source>Knots along each side of the warp</source>
<translation>Nœuds sur chaque côté de la déformation</translation>
</message>
<message>
<source>By default from the number of stations.</source>
<translation>Par défaut selon le nombre de stations.</translation>
</message>
<message>
<source>Second covariate: raster</source>
<translation>Seconde covariable : raster</translation>
</message>
<message>
<source>Second covariate: the stations' field</source>
<translation>Seconde covariable : champ des stations</translation>
</message>
<message>
<source>Gross errors</source>
<translation>Erreurs grossières</translation>
</message>
<message>
<source>They never enter the fit. Down-weighted, they count as gaps in the maps too.</source>
<translation>Elles n'entrent jamais dans l'ajustement. Avec un poids réduit, elles comptent aussi comme des lacunes dans les cartes.</translation>
</message>
<message>
<source>Points to predict at</source>
<translation>Points où prédire</translation>
</message>
<message>
<source>Simulations of each period</source>
<translation>Simulations par période</translation>
</message>
<message>
<source>Model file, in place of the stations</source>
<translation>Fichier de modèle, à la place des stations</translation>
</message>
<message>
<source>Map</source>
<translation>Carte</translation>
</message>
<message>
<source>Predictions at the points</source>
<translation>Prédictions aux points</translation>
</message>
<message>
<source>Simulations</source>
<translation>Simulations</translation>
</message>
<message>
<source>Warped grid</source>
<translation>Grille déformée</translation>
</message>
<message>
<source>Ellipses of local correlation</source>
<translation>Ellipses de corrélation locale</translation>
</message>
<message>
<source>RMSE at held-out stations</source>
<translation>RMSE aux stations mises de côté</translation>
</message>
<message>
<source>RMSE of ordinary kriging at held-out stations</source>
<translation>RMSE du krigeage ordinaire aux stations mises de côté</translation>
</message>
<message>
<source>Share of held-out values in their 95 % intervals</source>
<translation>Part des valeurs mises de côté dans leurs intervalles à 95 %</translation>
</message>
<message>
<source>Run the OSGeo4W Setup and add the package python3-scipy.</source>
<translation>Lancez OSGeo4W Setup et ajoutez le paquet python3-scipy.</translation>
</message>
<message>
<source>In a terminal, run: /Applications/QGIS.app/Contents/MacOS/bin/python3 -m pip install scipy</source>
<translation>Dans un terminal, lancez : /Applications/QGIS.app/Contents/MacOS/bin/python3 -m pip install scipy</translation>
</message>
<message>
<source>terrafit needs SciPy, which this QGIS lacks.</source>
<translation>terrafit a besoin de SciPy, qui manque à ce QGIS.</translation>
</message>
<message>
<source>Then restart QGIS.</source>
<translation>Redémarrez ensuite QGIS.</translation>
</message>
<message>
<source>In a terminal, run: flatpak run --command=pip3 org.qgis.qgis install --user scipy</source>
<translation>Dans un terminal, lancez : flatpak run --command=pip3 org.qgis.qgis install --user scipy</translation>
</message>
<message>
<source>Install the package python3-scipy, such as by: sudo apt install python3-scipy</source>
<translation>Installez le paquet python3-scipy, par exemple avec : sudo apt install python3-scipy</translation>
</message>
<message>
<source>This is a fault in terrafit, and no output was written. Please report it:</source>
<translation>C'est un défaut de terrafit, et aucune sortie n'a été écrite. Veuillez le signaler :</translation>
</message>
<message>
<source>Cancelled. No output was written.</source>
<translation>Annulé. Aucune sortie n'a été écrite.</translation>
</message>
<message>
<source>The computer ran out of memory. Use fewer points or threads, a smaller extent or a larger cell size.</source>
<translation>La mémoire de l'ordinateur est épuisée. Utilisez moins de points ou de fils d'exécution, une emprise plus petite ou une taille de cellule plus grande.</translation>
</message>
<message>
<source>Example models</source>
<translation>Modèles d'exemple</translation>
</message>
<message>
<source>Open a copy in the model designer…</source>
<translation>Ouvrir une copie dans le modeleur…</translation>
</message>
<message>
<source>Run…</source>
<translation>Exécuter…</translation>
</message>
</context>
</TS>
