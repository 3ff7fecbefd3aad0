### French. Translated from en.ftl by a language model, and not yet read by a native speaker.

language-name = Français
language-switch = Langue

## Dates and lists. $month is a number from 1 to 12.

month-name =
    { $month ->
        [1] janvier
        [2] février
        [3] mars
        [4] avril
        [5] mai
        [6] juin
        [7] juillet
        [8] août
        [9] septembre
        [10] octobre
        [11] novembre
       *[12] décembre
    }
month-short =
    { $month ->
        [1] janv.
        [2] févr.
        [3] mars
        [4] avr.
        [5] mai
        [6] juin
        [7] juil.
        [8] août
        [9] sept.
        [10] oct.
        [11] nov.
       *[12] déc.
    }
date-short = { $day } { month-short } { $year }
date-long = { $day } { month-name } { $year }
day-and-time = { $day } { month-name } à { $time }
list-comma = { $first }, { $next }
list-or = { $first } ou { $last }
list-and = { $first } et { $last }

## Documents

document-label =
    { $document ->
        [passport] Passeport
        [driverLicence] Permis de conduire
        [nationalIdCard] Carte nationale d'identité
        [voterId] Carte d'électeur
        [residencePermit] Titre de séjour
       *[other] Pièce d'identité
    }
document-noun =
    { $document ->
        [passport] passeport
        [driverLicence] permis de conduire
        [nationalIdCard] carte nationale d'identité
        [voterId] carte d'électeur
        [residencePermit] titre de séjour
       *[other] pièce d'identité
    }
side-label =
    { $side ->
        [front] Recto du document
        [back] Verso du document
       *[selfie] Selfie
    }

## Around every screen

sandbox-mark = Sandbox : réservé aux tests
progress = Étape { $step } sur { $steps }
footer = Vérification d'identité assurée par { $operator }
continue = Continuer
go-back = Retour
cancel = Annuler
close = Fermer
try-again = Réessayer
return-to-merchant = Retourner chez { $merchant }
qr-code = Code QR du lien
print = Imprimer
copy-link = Copier le lien
copy-done = Copié
copy-by-hand = Appuyez sur Ctrl+C

## The first screen, and the one-time code

welcome-heading = Vérifiez votre identité
welcome-lead = { $merchant } vous demande de confirmer votre identité. Vous aviez déjà commencé ? Demandez un code pour reprendre.
welcome-code = D'abord, un code
welcome-code-by-email = Nous l'enverrons par e-mail à { $contact }, pour nous assurer que c'est bien vous.
welcome-code-by-sms = Nous l'enverrons par SMS au { $contact }, pour nous assurer que c'est bien vous.
welcome-code-held = Nous ne pouvons pas envoyer de messages à { $contact }. L'équipe { $operator } doit donc vous donner ce code.
code-send = Recevoir un code
code-heading = Saisissez votre code
code-label = Code
code-resend = Recevoir un nouveau code
code-resent = Utilisez le nouveau code. L'ancien ne fonctionne plus.
code-refused = Nous n'avons pas pu envoyer de code à { $contact }. Si ces coordonnées sont fausses, demandez à la personne qui vous a donné ce lien de les corriger. Sinon, demandez un nouveau code.
code-held = Nous ne pouvons pas envoyer de messages à { $contact }. Demandez votre code à six chiffres à l'équipe { $operator }.
code-emailed = Nous avons envoyé un code à six chiffres à { $contact }. Si vous ne le trouvez pas, regardez dans vos courriers indésirables.
code-texted = Nous avons envoyé un code à six chiffres au { $contact }. Il peut mettre une minute à arriver.
code-sending = Nous envoyons un code à six chiffres à { $contact }. S'il n'arrive pas d'ici une minute, actualisez cette page pour voir s'il est parti.
code-six-digits = Le code comporte six chiffres.
code-spent = Ce code ne fonctionne plus. Demandez-en un nouveau.
code-wrong =
    { $tries ->
        [0] Ce code est incorrect, et c'était le dernier essai. Demandez-en un nouveau.
        [one] Ce code est incorrect. Il vous reste un essai.
       *[other] Ce code est incorrect. Il vous reste { $tries } essais.
    }
code-capped = Nous avons envoyé trop de codes aujourd'hui. Utilisez le dernier ou réessayez demain.
code-unneeded = Ce lien ne nécessite pas de code.
code-needed = Votre session n'est pas ouverte : rien n'a été modifié. Saisissez d'abord le code que nous vous envoyons.

## What the merchant accepts

needs-id = Préparez votre pièce d'identité
needs-documents = Vous pouvez utiliser : { $documents }.
needs-country = L'origine de votre pièce d'identité
needs-countries = Elle doit avoir pour pays de délivrance : { $countries }.
needs-age = Votre âge
needs-minimum-age = Vous devez avoir au moins { $age } ans.
needs-camera = Une caméra
needs-live-selfie = Vous prendrez un selfie et tournerez la tête. Une photo enregistrée ne convient pas.
unable-link = Je ne peux pas fournir cela
unable-heading = Nous sommes désolés
unable-lead = { $merchant } a besoin des éléments indiqués ici. Sans eux, nous ne pouvons pas vérifier votre identité. Contactez son équipe : il existe peut-être une autre solution.
unmet-heading = Ce document risque de ne pas être accepté
unmet-lead = Notre système peut mal lire un document. Si c'est le cas, continuez : une personne l'examinera. Sinon, { $merchant } a peut-être une autre solution pour vous.
unmet-keep = C'est une erreur. Continuer

## The merchant's questions

questions-heading = Quelques questions
questions-lead =
    { $alone ->
        [yes] Merci de répondre d'abord à ces questions.
       *[no] { $merchant } vous pose ces questions, et ne verra vos réponses que si vous acceptez à l'écran suivant.
    }
question-optional = { $question } (facultatif)
question-yes = Oui
question-no = Non
question-choose = Choisissez l'une des réponses.
questions-change = Modifier mes réponses
questions-faulty = Vérifiez les réponses signalées ci-dessous.
questions-first = Répondez d'abord aux questions.

## Consent

consent-heading =
    { $alone ->
        [yes] Vérifier votre identité avec { $merchant } ?
       *[no] Partager votre pièce d'identité avec { $merchant } ?
    }
consent-lead =
    { $alone ->
        [yes] Si vous acceptez, nous conserverons :
       *[no] Si vous acceptez, { $merchant } verra :
    }
consent-own-lead = Merci de lire ceci avant d'accepter.
consent-photos = Vos photos
consent-photos-detail = Les photos de votre pièce d'identité et votre selfie.
consent-details = Les informations de votre pièce d'identité
consent-details-detail =
    { $trn ->
        [asked] Votre nom, votre date de naissance, votre adresse, le numéro et les dates du document, et votre numéro fiscal (TRN).
        [held] Votre nom, votre date de naissance, votre adresse, le numéro et les dates du document, et votre numéro fiscal (TRN) si nous l'avons.
       *[none] Votre nom, votre date de naissance, votre adresse, ainsi que le numéro et les dates du document.
    }
consent-answers = Vos réponses
consent-answers-detail = Ce que vous avez répondu aux questions.
consent-result = Le résultat
consent-result-detail = Si la vérification a abouti et, sinon, pourquoi.
consent-checked =
    { $alone ->
        [yes] Comment nous vérifions
       *[no] Vérification par { $operator }
    }
consent-checked-detail =
    { $alone ->
        [yes] Un système automatique lit votre pièce d'identité et compare votre visage à celle-ci et aux visages d'autres clients. Notre équipe prend la décision. Nous conservons vos photos et les mesures de votre visage sous forme chiffrée, avec vos informations et le type d'appareil utilisé.
       *[no] Un système automatique lit votre pièce d'identité et compare votre visage à celle-ci et aux visages d'autres clients. L'équipe de cet organisme prend la décision. Il conserve vos photos et les mesures de votre visage sous forme chiffrée, avec vos informations et le type d'appareil utilisé.
    }
consent-privacy = Politique de confidentialité ({ $merchant })
consent-biometrics = J'accepte que mon visage soit mesuré et comparé pour confirmer mon identité.
consent-biometrics-needed = Pour continuer, cochez la case concernant votre visage. Sans cet accord, nous ne pouvons pas vérifier votre identité.
consent-changed = Ce texte a changé depuis l'ouverture de la page. Merci de le relire.
consent-agree = Accepter et continuer
consent-disagree = Je n'accepte pas
consent-answered = Vous avez déjà répondu à cette demande.
share-heading = Votre identité est déjà vérifiée
share-lead =
    { $alone ->
        [yes] Nous avons vérifié votre { document-noun } le { $day } : inutile de reprendre des photos. Si vous acceptez, nous utiliserons :
       *[no] Nous avons vérifié votre { document-noun } le { $day } : inutile de reprendre des photos. Si vous partagez cette vérification, { $merchant } verra :
    }
share-agree = Partager ma vérification
share-new-photos = Envoyer de nouvelles photos
share-not-me = Ce n'était pas moi
share-none = Vous n'avez aucune vérification valide à partager. Merci d'envoyer votre pièce d'identité.
refuse-heading = Refuser cette demande ?
refuse-lead =
    { $alone ->
        [yes] Nous noterons votre refus et ne demanderons aucun document. Si vous changez d'avis, il faudra nous demander un nouveau lien.
       *[no] { $merchant } verra votre refus, mais aucun de vos documents. Si vous changez d'avis, il faudra lui demander un nouveau lien.
    }
refuse-confirm = Refuser

## Pictures

choose-heading = Quelle pièce d'identité allez-vous utiliser ?
choose-lead = Choisissez-en une avec votre photo et en cours de validité.
choose-again-lead = Si vous en changez, il faudra photographier la nouvelle.
choose-both-sides = Recto et verso
choose-photo-page = La page avec votre photo
choose-other = Utiliser un autre document
choose-first = Choisissez d'abord votre document.
choose-not-accepted = { $merchant } n'accepte pas ce document. Vous pouvez utiliser : { $documents }.
picture-front = Recto de votre { document-noun }
picture-page = Page photo de votre { document-noun }
picture-back = Verso de votre { document-noun }
picture-selfie = Prenez un selfie
picture-front-lead = Posez le document à plat, sous un bon éclairage. Montrez les quatre coins, sans reflet sur le texte.
picture-back-lead = Retournez-le maintenant. Montrez à nouveau les quatre coins.
picture-selfie-lead = Placez-vous face à la lumière et regardez l'objectif, sans personne d'autre. Retirez vos lunettes de soleil.
picture-keep = Garder ma photo
picture-keep-anyway = Garder quand même la dernière photo
picture-retake = Merci de reprendre cette photo. { retake-advice }
retake-advice =
    { $reason ->
        [blurred] Elle est floue. Ne bougez pas et touchez l'écran pour faire la mise au point.
        [glare] Il y a un reflet. Inclinez le document, ou éloignez-vous de la lampe ou de la fenêtre.
        [no_portrait] Nous ne voyons pas votre photo sur le document. Montrez en entier le côté où elle figure.
        [no_face] Nous ne voyons pas de visage. Placez-vous face à la lumière et regardez l'objectif.
        [several_people] On y voit plusieurs personnes. Prenez-la sans personne d'autre.
        [not_accepted] Désolés, nous ne pouvons pas accepter ce document. Utilisez une autre pièce d'identité.
        [too_small] Le document est trop petit. Rapprochez-vous pour qu'il remplisse l'image.
        [cut_off] Le document est coupé. Vérifiez que les quatre coins sont dans l'image.
        [wrong_side] C'est l'autre côté. Retournez le document.
        [other_type] Ce type de document ne semble pas accepté ici.
        [other_country] Ce document semble venir d'un pays dont les pièces d'identité ne sont pas acceptées ici.
        [under_age] D'après la date de naissance que nous avons lue, vous n'avez pas encore l'âge requis.
        [not_live] Nous n'avons pas vu votre tête tourner. Tournez-la chaque fois que la caméra le demande.
       *[unreadable] Nous ne voyons pas de pièce d'identité. Posez-la à plat, cadrez-la pour qu'elle remplisse l'image et ne bougez pas.
    }
checking-heading = Vérification de votre photo
checking-lead = Nous l'avons bien reçue. La suite s'affichera dans un instant.
checking-again = Actualiser
checking-skip = Continuer sans ce contrôle
confirm-heading = Vérifiez et envoyez
confirm-lead = Voit-on votre { document-noun } nettement et en entier ? Votre visage est-il bien visible ? Sinon, reprenez la photo.
confirm-retake = Reprendre
confirm-retake-side = Reprendre : { side-label }
send-for-review = Envoyer pour vérification
picture-missing = Il manque une photo : { side-label }.
picture-none-chosen = Choisissez d'abord une photo.
picture-side-unneeded = Pour ce document, aucune photo de ce côté n'est nécessaire.
picture-needs-camera = Utilisez la caméra sur cette page et tournez la tête quand elle le demande.
picture-too-late = Le délai est dépassé. Merci de reprendre le selfie.
picture-frames = Envoyez une image pour chacun des { $turns } mouvements de tête.
pictures-sent = Vos photos ont déjà été envoyées.
pictures-need-consent = Acceptez la demande avant d'envoyer des photos.
picture-fault =
    { $fault ->
        [empty] Aucune image n'est arrivée. Prenez ou choisissez une photo, puis réessayez.
        [bytes] Ce fichier dépasse 25 Mo. Choisissez une image plus petite.
        [pixels] Cette image dépasse 100 mégapixels, ou 50 en couleurs 16 bits. Reprenez-la avec une résolution plus basse.
        [format] Nous ne pouvons pas lire ce fichier : son format n'est pas pris en charge. Enregistrez-le en JPEG ou en PNG, ou utilisez un fichier WebP, une photo HEIC de téléphone ou un PDF.
        [damagedPdf] Ce PDF est endommagé ou incomplet. Enregistrez-le à nouveau, ou prenez plutôt une photo.
        [lockedPdf] Ce PDF demande un mot de passe. Enregistrez-le sans mot de passe, ou prenez plutôt une photo.
        [complexPdf] Ce PDF est trop complexe pour être affiché. Prenez plutôt une photo ou une capture d'écran de la page.
        [pages] Ce document a plus de 10 pages. N'envoyez que celles où figurent vos informations.
       *[damaged] Cette image est endommagée ou incomplète. Reprenez-la ou choisissez-la à nouveau.
    }
upload-too-large = Le fichier { $field } dépasse { $megabytes } Mo. Envoyez une image plus petite.
upload-cut-short = L'envoi a été interrompu ou contient des erreurs. Merci de recommencer.
upload-stalled = L'envoi s'est arrêté : rien n'a été enregistré. Vérifiez votre connexion et recommencez.

## The camera. Hints must be short: they stand over the video.

camera-label = Caméra
camera-needed = Cette étape nécessite la caméra. Ouvrez le lien dans un navigateur avec JavaScript et une caméra.
camera-choose = Choisir une photo
camera-your-photo = Votre photo
camera-check-face = Votre visage est-il net ?
camera-check-document = Tout est-il lisible ?
camera-use-photo = Utiliser cette photo
camera-note = La photo se prend toute seule. Vous pouvez aussi appuyer sur le bouton.
camera-note-turns = La photo se prend toute seule. Vous pouvez aussi appuyer sur le bouton. Ensuite, tournez la tête.
camera-shutter = Prendre la photo
camera-close = Fermer la caméra
capture-open = Utiliser la caméra
capture-again = Reprendre
capture-allow = Autorisez la caméra si nécessaire
capture-blocked = Impossible d'ouvrir la caméra. Autorisez-la dans votre navigateur, puis réessayez.
capture-none = Impossible d'ouvrir la caméra. Cet appareil ne semble pas en avoir.
capture-busy = Impossible d'ouvrir la caméra. Une autre application l'utilise peut-être.
capture-failed = Impossible d'ouvrir la caméra. Réessayez.
capture-document-absent = Placez le document dans le cadre
capture-document-dark = Trop sombre. Éclairez plus
capture-document-far = Rapprochez-vous
capture-document-near = Montrez les quatre coins
capture-document-moving = Ne bougez pas
capture-document-blurred = C'est flou. Ne bougez pas
capture-document-glare = Inclinez-le pour éviter le reflet
capture-document-good = Parfait. Ne bougez plus
capture-document-stuck = Essayez un fond plus sombre ou appuyez sur le bouton
capture-face-absent = Placez votre visage dans l'ovale
capture-face-dark = Trop sombre. Faites face à la lumière
capture-face-far = Rapprochez-vous
capture-face-near = Reculez un peu
capture-face-moving = Ne bougez pas
capture-face-blurred = C'est flou. Ne bougez pas
capture-face-glare = Évitez la lumière directe
capture-face-good = Parfait. Regardez l'objectif
capture-face-stuck = Visage dans l'ovale ? Appuyez sur le bouton
capture-turn-left = ← Tournez la tête à gauche
capture-turn-right = Tournez la tête à droite →
capture-turn-back = Regardez devant vous ({ $done } sur { $all })
upload-progress = Progression de l'envoi
upload-stop = Arrêter l'envoi
sending-photo = Envoi de votre photo…
sending-interrupted = La connexion a été coupée. Gardez cette page ouverte : nous réessayons.
sending-failed = Nous n'avons pas pu envoyer votre photo. Elle est toujours là : réessayez dans un instant.
sending-too-large = Ce fichier est trop lourd pour être envoyé. Choisissez une image plus petite.

## Moving to a phone

handoff-offer = Continuer sur mon téléphone
handoff-heading = Continuez sur votre téléphone
handoff-lead = Visez ce code avec la caméra de votre téléphone. Il est valable dix minutes et ne sert qu'une fois. Ne le montrez à personne.
handoff-stay = Continuer ici
handoff-arrival-heading = Continuez sur ce téléphone
handoff-arrival-lead = Vous reprenez là où vous en étiez, sans nouveau code.
handoff-spent = Ce code QR a déjà servi ou a expiré. Affichez-en un nouveau sur votre ordinateur, ou continuez ici avec un code.

## How a verification ends

waiting-heading = Nous avons reçu vos photos
waiting-staff =
    { $alone ->
        [yes] Notre équipe va les vérifier.
       *[no] L'équipe { $operator } va les vérifier.
    }
waiting-lead = { waiting-staff } Vous pouvez fermer cette page : nous vous enverrons le résultat.
waiting-lead-unreachable = { waiting-staff } Vous pouvez fermer cette page : rouvrez votre lien plus tard pour voir le résultat.
waiting-live = Si vous la laissez ouverte, le résultat s'affichera ici.
waiting-check = Consulter le résultat
cleared-heading = Votre identité est vérifiée
cleared-lead =
    { $alone ->
        [yes] Vous n'avez plus rien à faire. Vous pouvez fermer cette page.
       *[no] { $merchant } peut maintenant voir votre vérification. Vous n'avez plus rien à faire et pouvez fermer cette page.
    }
cleared-access = Voir qui a accès
rejected-heading = Nous n'avons pas pu vérifier votre identité
rejected-reason = Le motif
rejected-final = { retry-scope } Pour toute question, contactez { $merchant }.
rejected-only = Seule une vérification refusée peut être recommencée.
rejected-is-final = Ce refus est définitif. Une nouvelle vérification nécessite une nouvelle demande.
retry-scope =
    { $scope ->
        [document] Merci de photographier à nouveau votre pièce d'identité, ou d'en utiliser une autre.
        [front] Merci de photographier à nouveau le recto de votre pièce d'identité.
        [back] Merci de photographier à nouveau le verso de votre pièce d'identité.
        [selfie] Merci de reprendre votre selfie.
        [final] Aucun nouvel essai n'est possible pour cette demande.
       *[everything] Merci de reprendre des photos de votre pièce d'identité et de votre visage.
    }
rejection =
    { $code ->
        [unreadable] Nous n'avons pas pu lire votre document. Photographiez-le à plat, sous un bon éclairage et sans reflet.
        [incomplete] Votre document était coupé. Vérifiez que les quatre coins sont dans l'image.
        [documentExpired] Votre document a expiré. Merci d'en utiliser un en cours de validité.
        [notAccepted] Nous ne pouvons pas accepter ce document. Utilisez l'un de ceux qui vous sont proposés.
        [selfieUnclear] Votre visage n'était pas bien visible. Prenez le selfie sans personne d'autre, sous un bon éclairage et face à l'objectif.
        [faceMismatch] Nous n'avons pas pu confirmer que votre selfie correspond à la photo de votre document.
        [detailsMismatch] Les informations de votre document diffèrent de celles de la demande.
        [ineligible] Nous ne pouvons pas vérifier votre identité pour cette demande.
        [nameNotShown] Nous n'avons pas trouvé votre nom sur le document. Envoyez-en un qui soit à votre nom.
        [statementNotShown] Le document ne montre pas ce que vous avez déclaré. Vérifiez votre saisie ou envoyez-en un autre.
        [tooOld] Le document est trop ancien ou n'a pas de date d'émission. Envoyez-en un récent.
        [companyNotConfirmed] Nous n'avons pas pu confirmer le nom et le numéro de la société. Comparez-les avec ses documents.
        [ownershipUnclear] Nous n'avons pas pu établir qui détient la société. Indiquez tous les associés, jusqu'aux personnes derrière chaque holding.
        [peopleUnverified] Une des personnes derrière la société n'est pas vérifiée. Contrôlez ses coordonnées, et nous lui enverrons un nouveau lien.
       *[other] Nous n'avons pas pu vérifier votre identité avec les éléments envoyés.
    }
rejection-retracted = Cette vérification n'est plus valable.
rejection-device = Le nouvel appareil n'a pas été autorisé.
refused-heading = Vous avez refusé cette demande
refused-lead =
    { $alone ->
        [yes] Nous n'avons recueilli aucun document. Si vous changez d'avis, demandez-nous un nouveau lien.
       *[no] Aucun document n'a été partagé avec { $merchant }. Si vous changez d'avis, demandez-lui un nouveau lien.
    }
expired-heading = Ce lien a expiré
expired-lead = Pour votre sécurité, les liens expirent vite. Demandez à { $merchant } un délai supplémentaire ou un nouveau lien.
expired-lead-new-link = Pour votre sécurité, les liens expirent vite. Demandez un nouveau lien à { $merchant }.
withdrawn-heading = Cette demande a été annulée
withdrawn-lead = Vous n'avez rien à faire. Si cela vous surprend, contactez { $merchant }.
revoked-heading = Vous avez retiré cet accès
revoked-lead = { $merchant } ne peut plus voir votre vérification. Pour la partager à nouveau, demandez-lui un nouveau lien.
lapsed-heading = Votre pièce d'identité a expiré
lapsed-lead = La pièce d'identité que vous avez envoyée n'est plus valide. Pour en utiliser une autre, demandez un nouveau lien à { $merchant }.
due-heading = Il est temps de refaire la vérification
due-lead = { $merchant } vérifie de temps en temps l'identité de ses clients. Si vous n'avez pas reçu de nouveau lien, demandez-lui-en un.
closed-heading = Ce lien ne fonctionne plus
closed-lead = { $merchant } n'utilise plus ce service et ne peut rien voir de ce que vous avez envoyé ici. Vous n'avez rien à faire.
in-person-heading = Cette vérification se fait sur place
in-person-lead = Apportez votre pièce d'identité chez { $merchant }. Son équipe la photographiera pour vous.
unknown-heading = Ce lien ne fonctionne pas
unknown-lead = Il est peut-être incomplet, ou il a été remplacé. Rouvrez-le depuis le dernier message reçu, ou demandez-en un nouveau à l'expéditeur.
link-closed = Ce lien ne fonctionne plus.
link-ended = Ce lien ne fonctionne plus. Demandez-en un nouveau à { $merchant }.
link-invalid = Ce lien n'est pas valide. Vérifiez que vous l'avez copié en entier.

## Jamaica's Taxpayer Registration Number (TRN)

trn-name = TRN
trn-heading = Envoyez votre TRN
trn-lead = { $merchant } demande aussi votre numéro d'identification fiscale (TRN).
trn-own-lead = Faites vérifier une seule fois votre numéro d'identification fiscale (TRN) : il sera prêt dès qu'on vous le demandera.
trn-which = Quel document avez-vous ?
trn-card = Carte TRN
trn-letter = Lettre TRN
trn-number = Votre TRN
trn-number-hint = Neuf chiffres, par exemple 123-456-789.
trn-photo = Une photo du document
trn-photo-hint = Posez-le à plat et montrez les quatre coins. Un PDF convient aussi.
trn-last-rejected = Nous n'avons pas pu vérifier votre dernier envoi. { $reason }
trn-rejection = Nous n'avons pas pu vérifier votre TRN avec les éléments envoyés.
trn-received = Nous avons reçu votre TRN. Le résultat s'affichera sur cette page.
trn-digit-count = Un TRN comporte neuf chiffres, par exemple 123-456-789. Celui-ci en a { $count }.
trn-stray-sign = Un TRN comporte neuf chiffres, par exemple 123-456-789. Celui-ci contient { $sign }.
trn-wrong-document = Envoyez une carte TRN ou une lettre TRN.
trn-in-review = Votre TRN est déjà en cours de vérification.
trn-verified = Votre TRN est déjà vérifié.
trn-too-often = Vous avez envoyé votre TRN trop de fois. Contactez l'organisme qui l'a demandé.
trn-unneeded = Votre TRN n'est pas nécessaire pour cette demande pour le moment.

## Proofs

proof-noun =
    { $proof ->
        [address] justificatif de domicile
        [income] justificatif de revenus
        [qualification] diplôme
        [reference] lettre de recommandation
        [company] dossier de société
       *[identity] pièce d'identité
    }
proof-title =
    { $proof ->
        [address] Justificatif de domicile
        [income] Justificatif de revenus
        [qualification] Diplôme
        [reference] Recommandation
        [company] Société
       *[identity] Pièce d'identité
    }
proof-heading =
    { $proof ->
        [income] Envoyez un justificatif de revenus
        [qualification] Envoyez votre diplôme
        [reference] Envoyez votre lettre de recommandation
        [company] Envoyez les documents de la société
       *[address] Envoyez un justificatif de domicile
    }
proof-lead =
    { $proof ->
        [income] Un bulletin de paie ou un relevé bancaire à votre nom, datant de { $days } jours au plus.
        [qualification] Un diplôme ou un certificat à votre nom.
        [reference] Une lettre à votre sujet, d'un employeur, d'un bailleur ou d'une autre personne qui vous connaît.
        [company] L'extrait d'immatriculation de la société, et un document qui montre qui la détient.
       *[address] Une facture, un relevé bancaire ou un courrier officiel portant vos nom et adresse, datant de { $days } jours au plus.
    }
stated-label =
    { $field ->
        [line1] Numéro et rue
        [line2] Appartement, bâtiment ou quartier
        [town] Ville
        [region] Région
        [postalCode] Code postal
        [country] Pays
        [employer] Qui vous paie
        [amount] Montant versé, tel qu'il est imprimé
        [institution] Établissement qui l'a délivré
        [title] Intitulé, tel qu'il est imprimé
        [year] Année
        [referee] Qui l'a écrite
        [organisation] Son organisation
        [registrationNumber] Numéro d'immatriculation
       *[name] Dénomination sociale
    }
proof-file = Le document
proof-file-hint = Un PDF de 10 pages au plus, ou une photo de la page entière. Le PDF d'origine convient le mieux.
proof-second-file = Une deuxième page ou un autre document
proof-skip = Passer cette étape
proof-optional = { $merchant } ne l'exige pas : vous n'avez rien d'autre à faire à ce sujet.
proof-last-rejected = Nous n'avons pas pu accepter le dernier envoi. { $reason }
proof-earlier-lead = Nous avons déjà vérifié l'un de vos documents. S'il est toujours exact, vous pouvez le partager avec { $merchant }.
proof-earlier-checked = Vérifié le { $day }.
proof-share = Partager celui-ci
proof-send-new = En envoyer un autre
proof-nothing-to-share = Vous n'en avez aucun à partager. Envoyez-en un nouveau.
proof-not-asked = Cette demande ne porte pas sur ceci : { $proof }.
proof-not-due = Ceci ne peut pas être envoyé maintenant, ou l'est déjà : { $proof }.
proof-required = Ceci est obligatoire : { $proof }.
welcome-documents-heading = Envoyez vos documents
welcome-documents-lead = { $merchant } vous demande des documents. Vous avez déjà commencé ? Demandez un code pour continuer.
welcome-owner-lead = { $merchant } vérifie { $company }, qui vous cite parmi ses associés ou ses dirigeants. Merci de confirmer votre identité.
consent-documents-heading =
    { $alone ->
        [yes] Envoyer vos documents à { $merchant } ?
       *[no] Partager vos documents avec { $merchant } ?
    }
consent-proof-detail =
    { $proof ->
        [company] Les informations et les documents de la société, ses dirigeants et ses associés. Nous les comparons tous aux listes de surveillance, et demandons aux principaux associés de vérifier leur identité.
       *[other] Le document que vous envoyez, et ce que vous déclarez à son sujet.
    }
consent-result-owner = Si votre identité a été vérifiée et, sinon, pourquoi. La personne qui représente { $company } voit seulement si vous avez terminé.
consent-checked-documents =
    { $alone ->
        [yes] Un ordinateur cherche dans vos documents ce que vous déclarez. Notre personnel décide. Nous conservons les documents chiffrés, avec vos informations.
       *[no] Un ordinateur cherche dans vos documents ce que vous déclarez. Son personnel décide. Les documents sont conservés chiffrés, avec vos informations.
    }
waiting-documents-heading = Nous avons reçu vos documents
cleared-documents-heading = Vos documents sont acceptés

## A company

company-details-heading = La société
company-details-lead = Indiquez ses informations telles qu'elles figurent au registre.
company-list-heading = Dirigeants et associés
company-list-lead = Indiquez qui dirige et qui détient { $name }. Chaque personne qui en a { $percent } % ou plus reçoit un lien pour vérifier son identité.
company-add =
    { $entry ->
        [holding] Ajouter une société associée
        [director] Ajouter un dirigeant
       *[owner] Ajouter une personne associée
    }
company-entry-heading =
    { $entry ->
        [holding] Une société associée
        [director] Un dirigeant
       *[owner] Une personne associée
    }
company-entry-lead =
    { $entry ->
        [holding] Ajoutez ensuite ceux qui détiennent cette société.
       *[other] Une personne qui a plusieurs rôles ou participations est ajoutée une fois pour chacun, sous le même nom.
    }
company-is-me = C'est moi
company-is-me-hint = Laissez alors vides le nom, la date et les coordonnées.
company-person-name = Nom complet, comme sur sa pièce d'identité
company-person-birth = Date de naissance
company-person-email = Adresse e-mail
company-person-phone = Numéro de téléphone
company-contact-hint = Elle est nécessaire, à défaut d'un téléphone, pour quiconque a { $percent } % ou plus.
company-of = Parts dans quelle société ?
company-share = Part, en pourcentage
company-save = Enregistrer
company-remove = Retirer de la liste
company-change = Modifier
company-change-entry = Modifier : { $name }
company-change-details = Modifier les informations de la société
company-owns = Détient { $percent } % de { $name }
company-directs = Dirige { $name }
company-flag-sum = Les parts de { $name } totalisent { $percent } %, et non 100 %.
company-flag-circle = { $name } détient une partie d'elle-même, par une boucle de sociétés.
company-flag-no-person = Aucune personne n'est indiquée derrière { $name }.
company-nobody = Ajoutez une personne qui détient { $percent } % ou plus. S'il n'y en a pas, ajoutez les dirigeants.
company-contact-needed = { $name } doit vérifier son identité. Indiquez son adresse e-mail ou son téléphone.
company-share-needed = Indiquez la part par un nombre supérieur à 0, par exemple 33,3.
company-share-too-large = Une part ne peut pas dépasser 100 %.
company-birth-ahead = Cette date est dans le futur.
company-listed-twice = { $name } figure déjà dans ce rôle. Modifiez plutôt cette ligne. Deux homonymes ont chacun besoin d'une date de naissance.
company-contact-taken = { $name } a déjà ces coordonnées. Chaque personne figure sous un seul nom, avec ses propres coordonnées.
company-own-contact = Ce sont les coordonnées de la personne qui représente la société. Cochez « C'est moi », ou indiquez celles de l'autre personne.
company-number-taken = { $name } a déjà ce numéro.
company-unknown-holding = Ajoutez d'abord cette société comme associée.
company-too-many = Une société peut avoir { $limit } lignes au plus. Indiquez les principaux associés.
company-too-deep = Une chaîne de détention peut avoir { $limit } niveaux au plus.
company-entry-depends = Cela ne s'accorde pas avec la ligne de { $name }. Modifiez-la ou retirez-la d'abord.
company-list-changed = La liste a changé depuis l'ouverture de cette page. Regardez-la de nouveau.
company-details-first = Indiquez d'abord les informations de la société.
company-not-the-named = La demande de { $merchant } porte sur { $name }, qui a un autre numéro ou un autre pays.
company-waiting-heading = Nous avons reçu le dossier de la société
company-waiting-lead = Chacune de ces personnes a son propre lien. Le personnel examinera la société quand toutes auront terminé. Vous pouvez fermer cette page.
company-finished = A terminé
company-not-finished = N'a pas encore terminé

## Confirming by face

face-id-heading = D'abord, votre pièce d'identité
face-id-lead = { $merchant } vous demande de confirmer que c'est bien vous. Photographiez le côté de votre pièce d'identité où figure votre photo.
face-selfie-heading = Confirmez que c'est bien vous
face-selfie-lead = { $merchant } vous demande un selfie. Placez-vous face à la lumière et regardez l'objectif, sans personne d'autre.
face-terms = Ce que vous acceptez en envoyant
face-terms-detail = Un système automatique compare votre visage à votre pièce d'identité. { $merchant } voit le résultat et les photos que vous envoyez ici. Si vous n'êtes pas d'accord, fermez cette page.
face-checking-heading = Vérification de votre selfie
face-checking-lead = Cela prend quelques secondes.
face-cleared-heading = C'est bien vous
face-cleared-lead =
    { $alone ->
        [yes] Vous pouvez fermer cette page.
       *[no] Nous avons informé { $merchant }. Vous pouvez fermer cette page.
    }
face-rejected-heading = Nous n'avons pas pu confirmer que c'est bien vous
face-rejected-lead = Demandez à { $merchant } un nouveau lien ou une autre solution.
face-failed-heading = La vérification n'a pas fonctionné
face-failed-lead = Le problème vient de nous, pas de vous. Demandez un nouveau lien à { $merchant }.
face-id-first = Envoyez d'abord une photo de votre pièce d'identité.
face-id-unneeded = Aucune pièce d'identité n'est nécessaire. Passez au selfie.
face-id-unreadable = Nous n'avons pas pu lire le document. Posez-le à plat, cadrez-le pour qu'il remplisse l'image et ne bougez pas.
face-id-busy = Le serveur n'a pas pu lire le document pour le moment. Réessayez.
face-ended =
    { $status ->
        [in_progress] Cette authentification est déjà en cours.
        [cleared] Cette authentification a déjà été validée.
        [rejected] Cette authentification a déjà été refusée.
        [failed] Cette authentification a déjà échoué.
       *[expired] Cette authentification a déjà expiré.
    }

## The customer's own page

own-heading = Vos vérifications
own-lead = Personne d'autre que vous ne voit cette page.
sign-in-lead = Consultez vos résultats et voyez qui y a accès. Nous vous enverrons un code pour vous connecter.
sign-in-contact = Adresse e-mail ou numéro de téléphone
sign-in-contact-hint = Là où vous avez reçu votre code de vérification.
sign-in-lost = Je n'ai plus cet e-mail ou ce numéro
sign-in-code-held = Nous ne pouvons pas envoyer de messages à { $contact }. Demandez votre code à six chiffres à notre équipe.
sign-in-code-sent = Si { $contact } a déjà servi à vérifier une identité ici, nous y envoyons un code à six chiffres.
sign-in-code-wrong = Ce code est incorrect ou ne fonctionne plus. Vérifiez-le ou demandez-en un nouveau.
sign-in-ended = Votre session avait pris fin : rien n'a été modifié. Connectez-vous et recommencez.
sign-in-needed = Connectez-vous d'abord avec un code.
sign-out = Se déconnecter
signed-out = Votre session est fermée.
own-not-mine = Ce n'est pas mon compte
own-tasks = À faire
own-no-tasks = Rien en attente
own-task-for = Pour { $merchant }
own-task-open = Ouvrir
task-answer = Répondre à une demande de vérification d'identité
task-finish = Terminer l'envoi de votre pièce d'identité
task-retry = Renvoyer votre pièce d'identité
task-selfie = Confirmer par un selfie que c'est bien vous
task-call = Rejoindre un appel vidéo
own-reports = Vos rapports
own-no-reports = Vous n'avez encore envoyé aucune pièce d'identité
own-sent = Envoyé le { $day }.
own-status =
    { $status ->
        [cleared] Validé
        [rejected] Refusé
        [expired] Expiré
        [duplicated] En double
       *[submitted] En cours d'examen
    }
own-suspended = Inutilisable pour le moment
own-no-trn = Aucune carte ni lettre n'est vérifiée.
own-send-trn = Envoyer
own-access = Qui a accès
own-no-access = Aucun organisme n'a accès
own-granted = Accordé le { $day }.
revoke = Retirer
revoke-question = Retirer l'accès accordé à { $merchant } ?
revoke-consequence = Cet organisme ne pourra plus ouvrir vos rapports, et ses demandes en attente seront annulées. Il conserve les informations déjà reçues.
revoke-confirm = Retirer l'accès
revoke-done = Cet organisme ne peut plus voir votre vérification.
revoke-none = Cet organisme n'a pas d'accès.

## The badge

badge-heading = Votre badge
badge-published = Publié
badge-published-detail = Toute personne qui a le lien peut le voir.
badge-unpublished = Non publié
badge-unpublished-detail = Une page qui montre aux autres que votre identité est vérifiée.
badge-manage = Gérer
badge-lead-published = Il est publié : toute personne qui a le lien voit ce que vous choisissez ici.
badge-lead-unpublished = Choisissez ce que les autres peuvent voir. Rien n'est public tant que vous ne le publiez pas.
badge-label = Badge
badge-name = Nom
badge-document = Pièce d'identité
badge-address = Adresse
badge-email = E-mail
badge-phone = Téléphone
badge-name-shown =
    { $shown ->
        [full] Nom complet
        [firstLastInitial] Prénom et initiale du nom
       *[initials] Initiales
    }
badge-address-shown =
    { $shown ->
        [full] Adresse complète
        [parish] Paroisse seulement
        [region] Région seulement
       *[none] Masquée
    }
badge-contact-shown =
    { $shown ->
        [full] Visible
        [masked] En partie masqué
       *[none] Masqué
    }
badge-show-document = Afficher le type de document et une partie de son numéro
badge-save = Enregistrer
badge-publish = Publier
badge-withdraw = Retirer le badge
badge-link = Lien vers votre badge
badge-now-published = Votre badge est publié.
badge-now-withdrawn = Votre badge est retiré. Son lien n'affiche plus rien.
badge-needs-id = Il faut une pièce d'identité vérifiée pour avoir un badge.
badge-verified = Vérifié le { $day }
badge-expired = Expiré
badge-public-heading = Identité vérifiée
badge-public-lead = La pièce d'identité de cette personne a été contrôlée et validée.
badge-expired-heading = Cette vérification a expiré
badge-expired-lead = La pièce d'identité sur laquelle elle repose n'est plus valide.
badge-caution = Un badge montre que l'identité de cette personne a été vérifiée, pas que c'est elle qui le présente. Fiez-vous à la page en ligne, jamais à une capture d'écran.
badge-none-heading = Il n'y a pas de badge ici
badge-none-lead = Il a peut-être été retiré par son ou sa titulaire, ou le lien est incomplet.

## Recovering an account

recover-heading = Récupérez votre compte
recover-lead = Indiquez-nous un nouveau moyen de vous joindre, puis envoyez votre pièce d'identité et un selfie. Notre équipe les comparera à votre compte.
recover-own-heading = Obtenez votre propre compte
recover-own-lead = Les numéros de téléphone et les adresses e-mail changent de mains. Envoyez votre pièce d'identité et un selfie : notre équipe mettra ces coordonnées à votre nom.
recover-name = Votre nom complet
recover-old-contact = L'e-mail ou le numéro que vous avez perdu
recover-contact = Votre e-mail ou numéro actuel
recover-contact-hint = Nous y enverrons un code.
recover-new-device = Votre code est correct. Comme nous ne connaissons pas cet appareil, il nous faut votre pièce d'identité et un selfie avant que vous puissiez vous y connecter.
recover-capped = Ces coordonnées ont servi à trop de demandes de récupération aujourd'hui. Poursuivez l'une de ces demandes ou réessayez demain.
recovered-heading = Vous pouvez maintenant vous connecter
recovered-lead = Nous avons vérifié votre pièce d'identité. Utilisez cet appareil, avec l'e-mail ou le numéro où vous avez reçu votre code.
unrecovered-heading = Cet appareil n'a pas été autorisé
unrecovered-lead = Nous n'avons pas pu confirmer que c'est bien vous. Connectez-vous sur un appareil que vous avez déjà utilisé, ou réessayez avec des photos nettes.
go-to-own-page = Aller à votre page

## Video calls

meeting-heading = Votre appel vidéo
meeting-lead = Préparez votre pièce d'identité. Une personne de l'équipe { $operator } vous parlera et pourra enregistrer une image de l'appel.
meeting-expired-lead = Il était valable 24 heures. Demandez un nouveau rendez-vous à { $operator }.
meeting-over-heading = Ce rendez-vous est terminé
meeting-over-lead = Vous n'avez plus rien à faire ici. Si { $operator } a besoin d'un autre appel, vous recevrez un nouveau lien.
meeting-open-room = Ouvrir la salle
meeting-check = Tester la caméra et le micro
meeting-join = Rejoindre l'appel
meeting-switch = Changer de caméra
meeting-other = L'autre personne
meeting-you = Vous
meeting-microphone = Micro
meeting-needs-script = L'appel vidéo nécessite JavaScript.
call-mute = Couper le micro
call-unmute = Activer le micro
call-private = Personne ne vous voit ni ne vous entend avant que vous rejoigniez l'appel.
call-test = Vous voyez-vous ? La barre bouge-t-elle quand vous parlez ?
call-waiting = Vous êtes en salle d'attente. Gardez cette page ouverte, nous allons vous rejoindre.
call-connecting = Connexion…
call-still-trying = Connexion toujours en cours. Essayez de passer du Wi-Fi aux données mobiles, ou l'inverse.
call-connected = Connexion établie.
call-lost = La connexion a été perdue. Nouvel essai…
call-signed-out = Votre session est fermée. Actualisez la page pour revenir dans l'appel.
call-over = Le rendez-vous est terminé. Merci.
call-replaced = L'appel continue dans une autre fenêtre.
call-closed = Ce rendez-vous est clos, ou son lien a expiré.
call-unreachable = Le serveur est injoignable. Vérifiez votre connexion, puis réessayez.
call-devices-blocked = La caméra ou le micro est bloqué. Autorisez les deux dans les paramètres de ce site, à côté de l'adresse, puis réessayez.
call-devices-none = Caméra ou micro introuvable. Branchez ce qui manque, ou ouvrez ce lien sur un téléphone.
call-devices-busy = Une autre application utilise la caméra. Fermez cette application, puis réessayez.
call-devices-insecure = Les navigateurs n'autorisent la caméra qu'en HTTPS, que ce site n'utilise pas.
call-devices-failed = La caméra n'a pas pu démarrer. Réessayez ou utilisez un autre navigateur.

## Traffic tickets

tickets-heading = Vos contraventions routières
tickets-holder = { $name }, permis { $licence }
tickets-licence = Permis { $licence }
tickets-outstanding = Reste à payer
tickets-balance = Reste à payer : { $balance }
tickets-unknown = Ce permis ne figure pas au registre des contraventions. Aucune n'a donc été trouvée.
tickets-owed =
    { $count ->
        [0] Aucune contravention n'est impayée.
        [one] Une contravention est impayée.
       *[other] { $count } contraventions sont impayées.
    }
tickets-as-of = Données au { $day }.
tickets-notice = Ceci est le résumé d'un registre, pas une demande de paiement. Des contraventions et des paiements récents peuvent manquer. Avant de payer, confirmez le montant dû auprès de la police ou du tribunal, et ne payez jamais par un lien.
ticket-status =
    { $status ->
        [Warrant] Mandat émis
        [Paid] Payée
        [Disposed] Clôturée
       *[Outstanding] Impayée
    }
ticket-fact =
    { $fact ->
        [Fine] Amende
        [Issued] Émise le
        [Due] Échéance
        [Demerit] Points de pénalité
        [Court] Tribunal
       *[Offence] Infraction
    }
tickets-expired-lead = Pour protéger vos données, ce type de lien est valable 24 heures au plus. Demandez-en un nouveau à l'expéditeur.
tickets-ended-heading = Ce lien a été désactivé
tickets-ended-lead = Pour protéger vos données, il a cessé de fonctionner quand le compte associé a changé. Demandez-en un nouveau à l'expéditeur.

## Errors

error-heading =
    { $status ->
        [401] Merci de vous connecter
        [403] Ce n'est pas autorisé
        [404] Il n'y a rien ici
        [409] Ce n'est plus possible
        [429] Trop de tentatives
        [500] Un problème est survenu
       *[other] Cela n'a pas fonctionné
    }
error-back-to-verification = Retour à votre vérification
error-back-to-own-page = Retour à votre page
error-no-page = Page introuvable
error-no-address = Il n'y a rien à cette adresse.
error-internal = Un problème est survenu de notre côté. Merci de réessayer.
error-unavailable = Le service est momentanément indisponible. Merci de réessayer dans un instant.
error-unknown-action = Cela n'a pas fonctionné. Merci de réessayer.
error-cross-site = Cette demande ne vient pas d'une page Countersign : rien n'a été modifié.
error-form-unknown = Ce formulaire a déjà été envoyé, et nous n'en connaissons pas le résultat. Rouvrez la page et vérifiez avant de recommencer.
error-rate = Trop de demandes. Réessayez dans { $seconds } secondes.
error-throttled =
    { $minutes ->
        [one] Trop de tentatives. Attendez une minute et réessayez.
       *[other] Trop de tentatives. Attendez { $minutes } minutes et réessayez.
    }
field-required = Ce champ est obligatoire.
field-one-line = Écrivez sur une seule ligne.
field-too-long = Utilisez { $limit } caractères au maximum.
field-control-characters = Supprimez les caractères de contrôle.
field-date = Saisissez une date valide au format AAAA-MM-JJ.
field-choice = Choisissez parmi : { $choices }.
field-email = Saisissez une adresse e-mail, par exemple nom@example.com.
field-phone = Saisissez un numéro de téléphone, avec + et l'indicatif du pays s'il est étranger.
field-amount = Écrivez le montant en chiffres, par exemple 2450,00.
field-country = Choisissez un pays.

## Email and SMS. An SMS is the text without the subject, so keep each short. A link follows a text that ends in a colon.

mail-open = Ouvrir le lien
mail-link-subject = { $merchant } vous demande de vérifier votre identité
mail-link = { mail-link-subject }. Préparez votre pièce d'identité et ouvrez ce lien sur votre téléphone avant le { $deadline } :
mail-again-subject = { $merchant } vous demande de vérifier à nouveau votre identité
mail-again = { mail-again-subject }, car votre dernière vérification a expiré. Préparez votre pièce d'identité et ouvrez ce lien sur votre téléphone avant le { $deadline } :
mail-reminder-subject =
    { $begun ->
        [yes] Rappel : { $merchant } vous demande de terminer la vérification de votre identité
       *[no] Rappel : { $merchant } vous demande de vérifier votre identité
    }
mail-reminder = { mail-reminder-subject }. Votre lien est valable jusqu'au { $deadline } :
mail-code-subject = Votre code de vérification
mail-code = { $code } est votre code de vérification d'identité pour { $merchant }. Valable { $minutes } minutes. Ne le donnez à personne, y compris à son équipe.
mail-factor = { $code } est votre code de vérification pour { $merchant }. Valable { $minutes } minutes. Si vous ne l'attendiez pas, ne le donnez à personne.
mail-sign-in = { $code } est votre code pour vous connecter et voir vos vérifications. Valable { $minutes } minutes. Ne le donnez à personne.
mail-sign-in-subject = Votre code de connexion
mail-cleared-subject = Votre identité est vérifiée
mail-cleared = Votre identité est vérifiée.
mail-cleared-done =
    { $alone ->
        [yes] Vous n'avez plus rien à faire.
       *[no] Nous avons informé { $merchant }. Vous n'avez plus rien à faire.
    }
mail-cleared-trn = { $merchant } a aussi demandé votre TRN. Si vous n'avez pas encore envoyé votre carte ou lettre TRN, faites-le ici :
mail-rejected-subject = Nous n'avons pas pu vérifier votre identité
mail-retry = { retry-scope } Vous avez trois jours pour réessayer :
mail-retry-in-person = Merci de vous rendre chez { $merchant } pour réessayer.
mail-at-merchant = Pour continuer, retournez chez { $merchant }.
mail-documents-subject = { $merchant } vous demande des documents
mail-documents = { $merchant } vous demande : { $documents }. Ouvrez ce lien avant le { $deadline } :
mail-owner = { $merchant } vérifie { $company }, qui vous cite parmi ses associés ou ses dirigeants. Préparez votre pièce d'identité et ouvrez ce lien sur votre téléphone avant le { $deadline } :
mail-cleared-proofs = { $merchant } a aussi demandé d'autres documents. Envoyez-les ici :
mail-cleared-not-all = { $merchant } a aussi demandé d'autres documents. Votre vérification sera terminée lorsqu'ils seront acceptés.
mail-complete-subject = Votre vérification est terminée
mail-complete = Vos documents sont acceptés.
mail-proof-rejected-subject = Nous n'avons pas pu accepter votre { $proof }
mail-proof-retry = Vous pouvez réessayer dans les trois jours :
mail-trn-cleared-subject = Votre TRN est vérifié
mail-trn-cleared = Votre TRN est vérifié. Vous n'avez plus rien à faire à ce sujet.
mail-trn-rejected-subject = Nous n'avons pas pu vérifier votre TRN
mail-trn-retry = Vous pouvez envoyer votre carte ou lettre TRN depuis votre page :
mail-face-subject = { $merchant } vous demande de confirmer que c'est bien vous
mail-face = { mail-face-subject }. Ouvrez ce lien sur votre téléphone et prenez un selfie. Si vous n'attendiez pas ce message, ignorez-le.
mail-meeting-subject = { $operator } vous invite à un appel vidéo
mail-meeting = { mail-meeting-subject } pour confirmer votre identité, à partir du { $start }. Préparez votre pièce d'identité. Ce lien, strictement personnel, est valable jusqu'au { $deadline } :
mail-meeting-event = Vérification d'identité avec { $operator }
mail-recovered-subject = Votre compte est récupéré
mail-recovered = Nous avons vérifié votre pièce d'identité. Vous pouvez vous reconnecter sur l'appareil que vous avez utilisé :
mail-own-account = Nous avons vérifié votre pièce d'identité, et vous avez maintenant votre propre compte. Si un organisme vous a demandé une vérification, demandez-lui un nouveau lien. Connectez-vous ici :
mail-device-allowed-subject = Votre nouvel appareil est autorisé
mail-device-allowed = Nous avons vérifié votre pièce d'identité. Vous pouvez maintenant vous connecter sur votre nouvel appareil :
mail-device-refused-subject = Un nouvel appareil a été refusé
mail-device-refused = Quelqu'un a tenté de se connecter à votre compte depuis un nouvel appareil, et nous n'avons pas pu confirmer que c'était vous. Si c'était vous, réessayez avec des photos nettes. Sinon, quelqu'un d'autre peut lire les codes que nous envoyons ici. Votre page :
mail-contact-removed-subject = Ces coordonnées ont été retirées d'un compte
mail-contact-removed = Après contrôle d'une pièce d'identité, notre équipe a retiré ces coordonnées d'un compte qui les avait utilisées pour vérifier une identité. Elles ne permettent plus de s'y connecter.
mail-contact-recover = Si cela vous surprend, récupérez votre compte ici :
mail-tickets-subject = Le relevé de vos contraventions
mail-tickets-link = Consultez le relevé de vos contraventions :
