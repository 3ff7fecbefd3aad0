### All that a customer reads. To add a language, copy this file and translate it: see docs/reference/languages.md.
###
### $merchant is the organisation that asks, and $operator the one whose staff check.
### $alone is "yes" where the two are the same.

# The language's name for itself, as the switch shows it.
language-name = English
language-switch = Language

## Dates and lists. $month is a number from 1 to 12.

month-name =
    { $month ->
        [1] January
        [2] February
        [3] March
        [4] April
        [5] May
        [6] June
        [7] July
        [8] August
        [9] September
        [10] October
        [11] November
       *[12] December
    }
month-short =
    { $month ->
        [1] Jan
        [2] Feb
        [3] Mar
        [4] Apr
        [5] May
        [6] Jun
        [7] Jul
        [8] Aug
        [9] Sep
        [10] Oct
        [11] Nov
       *[12] Dec
    }
date-short = { $day } { month-short } { $year }
date-long = { $day } { month-name } { $year }
# $time is as in "14:30 EST".
day-and-time = { $day } { month-name } at { $time }
list-comma = { $first }, { $next }
list-or = { $first } or { $last }
list-and = { $first } and { $last }

## Documents

document-label =
    { $document ->
        [passport] Passport
        [driverLicence] Driver licence
        [nationalIdCard] National ID card
        [voterId] Voter ID
        [residencePermit] Residence permit
       *[other] ID
    }
# In the middle of a sentence.
document-noun =
    { $document ->
        [passport] passport
        [driverLicence] driver licence
        [nationalIdCard] national ID card
        [voterId] voter ID
        [residencePermit] residence permit
       *[other] ID
    }
side-label =
    { $side ->
        [front] Front of ID
        [back] Back of ID
       *[selfie] Selfie
    }

## Around every screen

sandbox-mark = Sandbox: for testing only
progress = Step { $step } of { $steps }
footer = Identity checks by { $operator }
continue = Continue
go-back = Go back
cancel = Cancel
close = Close
try-again = Try again
return-to-merchant = Return to { $merchant }
qr-code = QR code of the link
print = Print
copy-link = Copy link
copy-done = Copied
copy-by-hand = Press Ctrl+C

## The first screen, and the one-time code

welcome-heading = Verify your identity
welcome-lead = { $merchant } has asked you to confirm who you are. Been here before? Get a code to carry on.
welcome-code = First, a code
welcome-code-by-email = We will email it to { $contact }, to be sure that this is you.
welcome-code-by-sms = We will text it to { $contact }, to be sure that this is you.
welcome-code-held = We cannot send messages to { $contact }, so staff at { $operator } must give it to you.
code-send = Send me a code
code-heading = Enter your code
code-label = Code
code-resend = Send a new code
code-resent = Use the new code. The old one no longer works.
code-refused = We could not send a code to { $contact }. If that is wrong, ask whoever gave you this link to correct it. If it is right, try a new code.
code-held = We cannot send messages to { $contact }. Ask staff at { $operator } for your six digits.
code-emailed = We emailed six digits to { $contact }. If you cannot find them, look in your spam folder.
code-texted = We sent six digits to { $contact }. They can take a minute to arrive.
code-sending = We are sending six digits to { $contact }. If they do not come in a minute, load this page again to see if they have gone.
code-six-digits = The code has six digits.
code-spent = That code no longer works. Ask for a new one.
code-wrong =
    { $tries ->
        [0] That code is wrong, and that was the last try. Ask for a new one.
        [one] That code is wrong. You have one more try.
       *[other] That code is wrong. You have { $tries } more tries.
    }
code-capped = We have sent too many codes today. Use the last one, or try again tomorrow.
code-unneeded = This link needs no code.
code-needed = You are not signed in, so nothing was changed. Enter the code that we send you first.

## What the merchant accepts

needs-id = Have your ID ready
# $documents is a list of document-noun, as in "passport or voter ID".
needs-documents = A { $documents }.
needs-country = Where your ID is from
needs-countries = It must have been issued by { $countries }.
needs-age = Your age
needs-minimum-age = You must be { $age } or older.
needs-camera = A camera
needs-live-selfie = You will take a selfie and turn your head. A saved photo will not do.
unable-link = I cannot provide this
unable-heading = We are sorry
unable-lead = { $merchant } needs what is listed here, so we cannot verify you without it. Contact them: they may have another way.
unmet-heading = This ID may not be accepted
unmet-lead = Our computer can misread an ID. If it has, go on, and a person will look. If not, { $merchant } may have another way for you.
unmet-keep = That is a mistake. Go on

## The merchant's questions

questions-heading = A few questions
questions-lead =
    { $alone ->
        [yes] Please answer these first.
       *[no] { $merchant } asks you these. They see your answers only if you agree on the next screen.
    }
question-optional = { $question } (optional)
question-yes = Yes
question-no = No
question-choose = Choose one of the answers.
questions-change = Change my answers
questions-faulty = Check the answers that are marked below.
questions-first = Answer the questions first.

## Consent

consent-heading =
    { $alone ->
        [yes] Verify your identity with { $merchant }?
       *[no] Share your ID with { $merchant }?
    }
consent-lead =
    { $alone ->
        [yes] If you agree, we will keep:
       *[no] If you agree, { $merchant } will see:
    }
consent-own-lead = Please read this before you agree.
consent-photos = Your photos
consent-photos-detail = The photos of your ID, and your selfie.
consent-details = The details on your ID
# $trn says whether Jamaica's Taxpayer Registration Number is asked for, shared if it is held, or does not exist here.
consent-details-detail =
    { $trn ->
        [asked] Your name, date of birth, address, the ID's number and dates, and your taxpayer number (TRN).
        [held] Your name, date of birth, address, the ID's number and dates, and your taxpayer number (TRN) if we hold it.
       *[none] Your name, date of birth, address, and the ID's number and dates.
    }
consent-answers = Your answers
consent-answers-detail = What you answered to the questions.
consent-result = The result
consent-result-detail = Whether you were verified and, if not, why.
consent-checked =
    { $alone ->
        [yes] How we check
       *[no] Checked by { $operator }
    }
consent-checked-detail =
    { $alone ->
        [yes] A computer reads your ID and compares your face with it and with other customers' faces. Our staff decide. We store your photos and face measurements encrypted, with your details and the kind of device that you used.
       *[no] A computer reads your ID and compares your face with it and with other customers' faces. Their staff decide. They store your photos and face measurements encrypted, with your details and the kind of device that you used.
    }
consent-privacy = Privacy notice of { $merchant }
consent-biometrics = I agree that my face is measured and compared, to confirm who I am.
consent-biometrics-needed = To go on, tick the box about your face. We cannot verify you without it.
consent-changed = This text has changed since the page was opened. Please read it again.
consent-agree = Agree and continue
consent-disagree = I do not agree
consent-answered = You have already answered this request.
share-heading = You are already verified
share-lead =
    { $alone ->
        [yes] Your { document-noun } was checked on { $day }, so you need no new photos. If you agree, we will use:
       *[no] Your { document-noun } was checked on { $day }, so you need no new photos. If you share it, { $merchant } will see:
    }
share-agree = Share my verification
share-new-photos = Send new photos instead
share-not-me = That was not me
share-none = You have no valid verification to share. Please send your ID.
refuse-heading = Refuse this request?
refuse-lead =
    { $alone ->
        [yes] We will note that you refused, and ask for no documents. If you change your mind, you will need a new link from us.
       *[no] { $merchant } will see that you refused, and none of your documents. If you change your mind, you will need a new link from them.
    }
refuse-confirm = Refuse

## Pictures

choose-heading = Which ID will you use?
choose-lead = Pick one that has your photo and has not expired.
choose-again-lead = If you change it, you will need to photograph the new one.
choose-both-sides = Front and back
choose-photo-page = The page with your photo
choose-other = Use a different ID
choose-first = Choose your document first.
choose-not-accepted = { $merchant } does not accept that document. Use a { $documents }.
picture-front = Front of your { document-noun }
picture-page = Photo page of your { document-noun }
picture-back = Back of your { document-noun }
picture-selfie = Take a selfie
picture-front-lead = Lay it flat in good light. Show all four corners, with no glare on the words.
picture-back-lead = Now turn it over. Show all four corners again.
picture-selfie-lead = Face the light and look at the camera, on your own. Take off sunglasses.
picture-keep = Keep the photo I have
picture-keep-anyway = Keep the last photo anyway
picture-retake = Please take this photo again. { retake-advice }
retake-advice =
    { $reason ->
        [blurred] It is blurred. Hold still, and tap the screen to focus.
        [glare] Light is shining on it. Tilt it, or move away from the lamp or window.
        [no_portrait] We could not see your photo on it. Show all of the side that has your photo.
        [no_face] We could not see a face. Face the light, and look at the camera.
        [several_people] It shows more than one person. Take it on your own.
        [not_accepted] Sorry, we cannot accept that document. Please use another ID.
        [too_small] It is too small in the picture. Move closer, so that it fills the picture.
        [cut_off] Part of it is cut off. Make sure that all four corners are in the picture.
        [wrong_side] That is the other side. Turn it over.
        [other_type] It seems to be a kind of ID that is not accepted here.
        [other_country] It seems to be from a country whose IDs are not accepted here.
        [under_age] By the date of birth that we read, you are not old enough yet.
        [not_live] We could not see you turn your head. Turn it each time that the camera asks.
       *[unreadable] We could not see an ID. Lay it flat, fill the picture with it, and hold still.
    }
checking-heading = Checking your photo
checking-lead = It has arrived. This page moves on by itself in a moment.
checking-again = Look again
checking-skip = Go on without the check
confirm-heading = Check and send
confirm-lead = Is your { document-noun } sharp and whole, and your face clear? If not, retake the photo.
confirm-retake = Retake
confirm-retake-side = Retake: { side-label }
send-for-review = Send for review
picture-missing = A picture is missing: { side-label }.
picture-none-chosen = Choose a picture first.
picture-side-unneeded = This document needs no picture of that side.
picture-needs-camera = Use the camera on this page, and turn your head when it asks.
picture-too-late = That took too long. Please take the selfie again.
picture-frames = Send one frame for each of the { $turns } turns.
pictures-sent = Your pictures are already sent.
pictures-need-consent = Agree to the request before you send pictures.
picture-fault =
    { $fault ->
        [empty] No picture arrived. Take or choose a photo, then try again.
        [bytes] This file is larger than 25 MB. Choose a smaller picture.
        [pixels] This picture has more than 100 megapixels, or 50 in 16-bit colour. Take it again at a lower resolution.
        [format] This file is not a picture that we can read: its format is unsupported. Save it as a JPEG or PNG, or use a WebP file, a phone's HEIC photo or a PDF.
        [damagedPdf] This PDF is damaged or did not arrive in full. Save it again, or take a photo instead.
        [lockedPdf] This PDF needs a password. Save it without one, or take a photo instead.
        [complexPdf] This PDF is too complex to draw. Take a photo or a screenshot of the page instead.
        [pages] This has more than 10 pages. Send only the pages that show your details.
       *[damaged] This picture is damaged or did not arrive in full. Take or choose it again.
    }
upload-too-large = The { $field } file is larger than { $megabytes } MB. Send a smaller picture.
upload-cut-short = The upload was cut short or is malformed. Please send it again.
upload-stalled = What you sent stopped arriving, so nothing was saved. Check your connection, and send it again.

## The camera. Hints must be short: they stand over the video.

camera-label = Camera
camera-needed = This step needs the camera. Open the link in a browser with JavaScript and a camera.
camera-choose = Choose a photo
camera-your-photo = Your photo
camera-check-face = Is your face clear?
camera-check-document = Can you read every word?
camera-use-photo = Use this photo
camera-note = The photo takes itself, or press the button.
camera-note-turns = The photo takes itself, or press the button. Then you turn your head.
camera-shutter = Take the photo
camera-close = Close the camera
capture-open = Use the camera
capture-again = Take it again
capture-allow = Allow the camera if you are asked
capture-blocked = We could not open your camera. Allow it in your browser, then try again.
capture-none = We could not open your camera. This device seems to have none.
capture-busy = We could not open your camera. Another app may be using it.
capture-failed = We could not open your camera. Try again.
capture-document-absent = Fit your ID in the frame
capture-document-dark = Too dark. Find more light
capture-document-far = Move closer
capture-document-near = Show all four corners
capture-document-moving = Hold steadier
capture-document-blurred = Blurred. Hold steadier
capture-document-glare = Tilt it away from the glare
capture-document-good = Good. Hold still
capture-document-stuck = Try a darker surface, or press the button
capture-face-absent = Fit your face in the oval
capture-face-dark = Too dark. Face the light
capture-face-far = Move closer
capture-face-near = Move back a little
capture-face-moving = Hold steadier
capture-face-blurred = Blurred. Hold steadier
capture-face-glare = Turn away from the glare
capture-face-good = Good. Look at the camera
capture-face-stuck = If your face is in the oval, press the button
capture-turn-left = ← Turn your head left
capture-turn-right = Turn your head right →
capture-turn-back = Look straight ahead ({ $done } of { $all })
upload-progress = Sent so far
upload-stop = Stop sending
sending-photo = Sending your photo…
sending-interrupted = The connection dropped. Keep this page open: we are trying again.
sending-failed = We could not send your photo. It is still here, so try again in a moment.
sending-too-large = This file is too large to send. Choose a smaller picture.

## Moving to a phone

handoff-offer = Continue on my phone
handoff-heading = Continue on your phone
handoff-lead = Point your phone's camera at this code. It works once, for ten minutes. Do not show it to anyone else.
handoff-stay = Go on here
handoff-arrival-heading = Continue on this phone
handoff-arrival-lead = You go on where you left off, with no new code.
handoff-spent = That QR code has been used or is too old. Show a new one on your computer, or go on here with a code.

## How a verification ends

waiting-heading = We have your photos
waiting-staff =
    { $alone ->
        [yes] Our staff will check them.
       *[no] Staff at { $operator } will check them.
    }
waiting-lead = { waiting-staff } You can close this page: we will send you the result.
waiting-lead-unreachable = { waiting-staff } You can close this page: open your link again later to see the result.
waiting-live = If you keep it open, the result will show here.
waiting-check = Check for a result
cleared-heading = You are verified
cleared-lead =
    { $alone ->
        [yes] There is nothing more to do, so you can close this page.
       *[no] { $merchant } can now see your verification. There is nothing more to do, so you can close this page.
    }
cleared-access = See who has access
rejected-heading = We could not verify you
rejected-reason = The reason
rejected-final = { retry-scope } If you have questions, contact { $merchant }.
rejected-only = Only a rejected verification can be tried again.
rejected-is-final = This rejection is final. A new verification needs a new request.
retry-scope =
    { $scope ->
        [document] Please photograph your ID again, or use another one.
        [front] Please photograph the front of your ID again.
        [back] Please photograph the back of your ID again.
        [selfie] Please take your selfie again.
        [final] This request cannot be tried again.
       *[everything] Please take new photos of your ID and your face.
    }
# The last one is also for a forgery, and must not say what gave that away.
rejection =
    { $code ->
        [unreadable] We could not read your document. Photograph it flat, in good light and without glare.
        [incomplete] Part of your document was cut off. Make sure that all four corners are in the picture.
        [documentExpired] Your document has expired. Please use one that is still valid.
        [notAccepted] We cannot accept that document. Use one of those that you are offered.
        [selfieUnclear] We could not see your face clearly. Take the selfie alone, in good light, facing the camera.
        [faceMismatch] We could not match your selfie to the photo on your document.
        [detailsMismatch] The details on your document differ from those in the request.
        [ineligible] We cannot verify you for this request.
        [nameNotShown] We could not find your name on the document. Send one that is in your own name.
        [statementNotShown] The document does not show what you stated. Check what you typed, or send another.
        [tooOld] The document is too old, or has no date of issue. Send a recent one.
        [companyNotConfirmed] We could not confirm the company's name and number. Check them against its documents.
        [ownershipUnclear] We could not tell who owns the company. List every owner, up to the people behind each holding company.
        [peopleUnverified] Someone behind the company has not been verified. Check their details, and we will send them a new link.
       *[other] We could not verify your identity from what you sent.
    }
rejection-retracted = This verification no longer stands.
rejection-device = The new device was not allowed.
refused-heading = You refused this request
refused-lead =
    { $alone ->
        [yes] We have taken no documents. If you change your mind, ask us for a new link.
       *[no] No documents were shared with { $merchant }. If you change your mind, ask them for a new link.
    }
expired-heading = This link has expired
expired-lead = Links work for a short time, to keep you safe. Ask { $merchant } for more time or a new link.
expired-lead-new-link = Links work for a short time, to keep you safe. Ask { $merchant } for a new link.
withdrawn-heading = This request was withdrawn
withdrawn-lead = There is nothing for you to do. If you did not expect this, contact { $merchant }.
revoked-heading = You ended this access
revoked-lead = { $merchant } can no longer see your verification. To share it again, ask them for a new link.
lapsed-heading = Your ID has expired
lapsed-lead = The ID that you sent is no longer valid. To verify with another, ask { $merchant } for a new link.
due-heading = It is time to verify again
due-lead = { $merchant } checks its customers again from time to time. If you have no new link from them, ask for one.
closed-heading = This link no longer works
closed-lead = { $merchant } no longer uses this service, and cannot see anything that you sent here. There is nothing for you to do.
in-person-heading = This check is done in person
in-person-lead = Take your ID to { $merchant }. Their staff will photograph it for you.
unknown-heading = This link does not work
unknown-lead = Part of it may be missing, or it was replaced. Open it again from the latest message that you were sent, or ask the sender for a new one.
link-closed = This link no longer works.
link-ended = This link no longer works. Ask { $merchant } for a new one.
link-invalid = This link is not valid. Check that you copied all of it.

## Jamaica's Taxpayer Registration Number (TRN)

trn-name = TRN
trn-heading = Send your TRN
trn-lead = { $merchant } also asks for your Taxpayer Registration Number.
trn-own-lead = Have your Taxpayer Registration Number verified once, and it is ready whenever you are asked for it.
trn-which = What do you have?
trn-card = TRN card
trn-letter = TRN letter
trn-number = Your TRN
trn-number-hint = Nine digits, such as 123-456-789.
trn-photo = A photo of it
trn-photo-hint = Lay it flat, and show all four corners. A PDF will do.
trn-last-rejected = We could not verify the last one. { $reason }
trn-rejection = We could not verify your TRN from what you sent.
trn-received = We have your TRN. Its result will show on this page.
trn-digit-count = A TRN has nine digits, such as 123-456-789. This has { $count }.
trn-stray-sign = A TRN has nine digits, such as 123-456-789. This has { $sign } in it.
trn-wrong-document = Send a TRN card or a TRN letter.
trn-in-review = Your TRN is already being checked.
trn-verified = Your TRN is already verified.
trn-too-often = You have sent your TRN too many times. Contact the organisation that asked for it.
trn-unneeded = This request needs no TRN from you now.

## Proofs. $proof is address, income, qualification, reference or company, but in a sentence it is a proof-noun.

proof-noun =
    { $proof ->
        [address] proof of address
        [income] proof of income
        [qualification] certificate
        [reference] reference letter
        [company] company documents
       *[identity] ID
    }
proof-title =
    { $proof ->
        [address] Proof of address
        [income] Proof of income
        [qualification] Qualification
        [reference] Reference
        [company] Company
       *[identity] ID
    }
proof-heading =
    { $proof ->
        [income] Send a proof of your income
        [qualification] Send your certificate
        [reference] Send your reference
        [company] Send the company's documents
       *[address] Send a proof of your address
    }
proof-lead =
    { $proof ->
        [income] A payslip or a bank statement in your name, from the last { $days } days.
        [qualification] A certificate or a diploma in your name.
        [reference] A letter about you, from an employer, a landlord or someone else who knows you.
        [company] The company's certificate of incorporation, and a document that shows who owns it.
       *[address] A bill, a bank statement or an official letter with your name and address, from the last { $days } days.
    }
stated-label =
    { $field ->
        [line1] Street and number
        [line2] Flat, building or district
        [town] Town or city
        [region] Region
        [postalCode] Postal code
        [country] Country
        [employer] Who pays you
        [amount] Amount paid, as printed
        [institution] School or body that awarded it
        [title] Qualification, as printed
        [year] Year
        [referee] Who wrote it
        [organisation] Their organisation
        [registrationNumber] Registration number
       *[name] Registered name
    }
proof-file = The document
proof-file-hint = A PDF of up to 10 pages, or a photo of the whole page. The original PDF works best.
proof-second-file = A second page or document
proof-skip = Skip this
proof-optional = { $merchant } does not require it, so you need do nothing more about it.
proof-last-rejected = We could not accept the last one. { $reason }
proof-earlier-lead = We have checked one of yours before. If it is still right, you can share it with { $merchant }.
proof-earlier-checked = Checked on { $day }.
proof-share = Share this one
proof-send-new = Send another instead
proof-nothing-to-share = You have none that can be shared. Please send a new one.
proof-not-asked = This request does not ask for this: { $proof }.
proof-not-due = This cannot be sent now, or is sent already: { $proof }.
proof-required = This is required, and cannot be skipped: { $proof }.
welcome-documents-heading = Send your documents
welcome-documents-lead = { $merchant } has asked you for documents. Been here before? Get a code to carry on.
welcome-owner-lead = { $merchant } is verifying { $company }, which names you as an owner or a director. Please confirm who you are.
consent-documents-heading =
    { $alone ->
        [yes] Send your documents to { $merchant }?
       *[no] Share your documents with { $merchant }?
    }
consent-proof-detail =
    { $proof ->
        [company] The company's details and documents, and its directors and owners. We check them all against watchlists, and ask the main owners to verify their own ID.
       *[other] The document that you send, and what you state about it.
    }
consent-result-owner = Whether you were verified and, if not, why. The representative of { $company } sees only whether you have finished.
consent-checked-documents =
    { $alone ->
        [yes] A computer looks in your documents for what you state. Our staff decide. We store the documents encrypted, with your details.
       *[no] A computer looks in your documents for what you state. Their staff decide. They store the documents encrypted, with your details.
    }
waiting-documents-heading = We have your documents
cleared-documents-heading = Your documents are accepted

## A company. $entry is owner, holding or director.

company-details-heading = The company
company-details-lead = Give its details as they stand in the register.
company-list-heading = Directors and owners
company-list-lead = List who directs and who owns { $name }. Each person with { $percent }% or more gets a link, to verify their own ID.
company-add =
    { $entry ->
        [holding] Add a company that owns shares
        [director] Add a director
       *[owner] Add a person who owns shares
    }
company-entry-heading =
    { $entry ->
        [holding] A company that owns shares
        [director] A director
       *[owner] A person who owns shares
    }
company-entry-lead =
    { $entry ->
        [holding] Afterwards, add those who own this company.
       *[other] Someone with several roles or holdings is added once for each, under the same name.
    }
company-is-me = This is me
company-is-me-hint = Then leave the name, the date and the contacts empty.
company-person-name = Full name, as on their ID
company-person-birth = Date of birth
company-person-email = Email address
company-person-phone = Phone number
company-contact-hint = This or a phone number is needed for anyone with { $percent }% or more.
company-of = Shares in which company?
company-share = Share, in per cent
company-save = Save
company-remove = Remove from the list
company-change = Change
company-change-entry = Change: { $name }
company-change-details = Change the company's details
company-owns = Owns { $percent }% of { $name }
company-directs = Director of { $name }
company-flag-sum = The shares in { $name } add up to { $percent }%, and not to 100%.
company-flag-circle = { $name } owns a part of itself, through a circle of companies.
company-flag-no-person = No person is listed behind { $name }.
company-nobody = Add a person who owns { $percent }% or more. If there is none, add the directors.
company-contact-needed = { $name } must verify their ID. Give their email address or phone number.
company-share-needed = Give the share as a number above 0, such as 33.3.
company-share-too-large = A share cannot be more than 100%.
company-birth-ahead = This date is in the future.
company-listed-twice = { $name } is listed already in this role. Change that entry instead. Two people of one name each need a date of birth.
company-contact-taken = { $name } has this contact. Each person is listed under one name, with a contact of their own.
company-own-contact = This is the representative's own contact. Tick “This is me”, or give the other person's.
company-number-taken = { $name } has this number.
company-unknown-holding = List that company first, as an owner.
company-too-many = A company can have at most { $limit } entries. List the largest owners.
company-too-deep = A chain of owners can have at most { $limit } levels.
company-entry-depends = That does not fit with the entry of { $name }. Change or remove that first.
company-list-changed = The list has changed since this page was opened. Look at it again.
company-details-first = Give the company's details first.
company-not-the-named = { $merchant } asked about { $name }, which has another number or country.
company-waiting-heading = We have the company's details
company-waiting-lead = Each of these people has a link of their own. Staff check the company once all have finished. You can close this page.
company-finished = Has finished
company-not-finished = Has not finished yet

## Confirming by face

face-id-heading = First, your ID
face-id-lead = { $merchant } asks you to confirm that it is you. Photograph the side of your ID that has your photo.
face-selfie-heading = Confirm that it is you
face-selfie-lead = { $merchant } asks for a selfie. Face the light and look at the camera, on your own.
face-terms = What you agree to by sending
face-terms-detail = A computer compares your face with your ID. { $merchant } sees the result and the photos that you send here. If you do not agree, close this page.
face-checking-heading = Checking your selfie
face-checking-lead = This takes a few seconds.
face-cleared-heading = It is you
face-cleared-lead =
    { $alone ->
        [yes] You can close this page.
       *[no] We have told { $merchant }. You can close this page.
    }
face-rejected-heading = We could not confirm that it is you
face-rejected-lead = Ask { $merchant } for a new link, or for another way.
face-failed-heading = The check did not work
face-failed-lead = The fault is ours, not yours. Ask { $merchant } for a new link.
face-id-first = Send a photo of your ID first.
face-id-unneeded = No ID is needed. Go on to the selfie.
face-id-unreadable = We could not read it. Lay it flat, fill the picture with it, and hold still.
face-id-busy = The server could not read it just now. Try again.
face-ended =
    { $status ->
        [in_progress] This authentication is already in progress.
        [cleared] This authentication is already cleared.
        [rejected] This authentication is already rejected.
        [failed] This authentication has already failed.
       *[expired] This authentication is already expired.
    }

## The customer's own page

own-heading = Your verifications
own-lead = Only you see this page.
sign-in-lead = See your results and who has access to them. We will send you a code to sign in.
sign-in-contact = Email address or phone number
sign-in-contact-hint = The one that your verification code went to.
sign-in-lost = I have lost that email or phone
sign-in-code-held = We cannot send messages to { $contact }. Ask our staff for your six digits.
sign-in-code-sent = If { $contact } has been used to verify an identity here, we are sending six digits to it.
sign-in-code-wrong = That code is wrong, or no longer works. Check it, or ask for a new one.
sign-in-ended = Your sign-in had ended, so nothing was changed. Sign in, and do it again.
sign-in-needed = Sign in with a code first.
sign-out = Sign out
signed-out = You are signed out.
own-not-mine = This is not my account
own-tasks = To do
own-no-tasks = Nothing waits for you
own-task-for = For { $merchant }
own-task-open = Open
task-answer = Answer a request to verify your identity
task-finish = Finish sending your ID
task-retry = Try again with your ID
task-selfie = Confirm with a selfie that it is you
task-call = Join a video call
own-reports = Your reports
own-no-reports = You have sent no ID yet
own-sent = Sent on { $day }.
own-status =
    { $status ->
        [cleared] Cleared
        [rejected] Rejected
        [expired] Expired
        [duplicated] Duplicated
       *[submitted] Being checked
    }
own-suspended = Cannot be used now
own-no-trn = No card or letter is verified.
own-send-trn = Send
own-access = Who has access
own-no-access = No organisation has access
own-granted = Granted on { $day }.
revoke = Revoke
revoke-question = Revoke the access of { $merchant }?
revoke-consequence = They can no longer open your reports, and any request of theirs that still waits is withdrawn. They keep what they were already told.
revoke-confirm = Revoke access
revoke-done = They can no longer see your verification.
revoke-none = This organisation has no access.

## The badge

badge-heading = Your badge
badge-published = Published
badge-published-detail = Anyone with its link can see it.
badge-unpublished = Not published
badge-unpublished-detail = A page that shows others that you are verified.
badge-manage = Manage
badge-lead-published = It is published: anyone with its link sees what you choose here.
badge-lead-unpublished = Choose what others may see. Nothing is public until you publish it.
badge-label = Badge
badge-name = Name
badge-document = ID
badge-address = Address
badge-email = Email
badge-phone = Phone
badge-name-shown =
    { $shown ->
        [full] Full name
        [firstLastInitial] First name and last initial
       *[initials] Initials
    }
badge-address-shown =
    { $shown ->
        [full] Full address
        [parish] Parish only
        [region] Region only
       *[none] Hidden
    }
badge-contact-shown =
    { $shown ->
        [full] Shown
        [masked] Partly hidden
       *[none] Hidden
    }
badge-show-document = Show the type of ID and part of its number
badge-save = Save
badge-publish = Publish
badge-withdraw = Withdraw the badge
badge-link = Link to your badge
badge-now-published = Your badge is published.
badge-now-withdrawn = Your badge is withdrawn. Its link shows nothing now.
badge-needs-id = A badge needs a verified ID.
badge-verified = Verified { $day }
badge-expired = Expired
badge-public-heading = Verified identity
badge-public-lead = This person's ID was checked and cleared.
badge-expired-heading = This verification has expired
badge-expired-lead = The ID that it rests on is no longer valid.
badge-caution = A badge shows that this person was verified, not that they are the one who shows it. Trust the live page, never a picture of it.
badge-none-heading = There is no badge here
badge-none-lead = Its owner may have withdrawn it, or part of the link may be missing.

## Recovering an account

recover-heading = Recover your account
recover-lead = Give us a new way to reach you, then send your ID and a selfie. Our staff will compare them with your account.
recover-own-heading = Get an account of your own
recover-own-lead = Phone numbers and addresses change hands. Send your ID and a selfie, and our staff will make this one yours.
recover-name = Your full name
recover-old-contact = The email or phone that you have lost
recover-contact = Your email or phone now
recover-contact-hint = We will send a code to it.
recover-new-device = Your code is right. This device is new to us, so we need your ID and a selfie before you can sign in on it.
recover-capped = This contact has been used for too many recoveries today. Go on with one of them, or try again tomorrow.
recovered-heading = You can sign in now
recovered-lead = We have checked your ID. Use this device, and the email or phone that your code went to.
unrecovered-heading = This device was not allowed
unrecovered-lead = We could not confirm that it is you. Sign in on a device that you have used before, or try again with clear photos.
go-to-own-page = Go to your page

## Video calls

meeting-heading = Your video call
meeting-lead = Have your ID ready. Someone from { $operator } will talk with you, and may save a picture from the call.
meeting-expired-lead = It worked for 24 hours. Ask { $operator } for a new meeting.
meeting-over-heading = This meeting is over
meeting-over-lead = There is nothing more to do here. If { $operator } needs another call, you will get a new link.
meeting-open-room = Open the room
meeting-check = Check camera and microphone
meeting-join = Join the call
meeting-switch = Switch camera
meeting-other = The other person
meeting-you = You
meeting-microphone = Microphone
meeting-needs-script = A video call needs JavaScript.
call-mute = Mute
call-unmute = Unmute
call-private = Nobody sees or hears you until you join.
call-test = Can you see yourself, and does the bar move when you speak?
call-waiting = You are in the waiting room. Keep this page open, and we will join you.
call-connecting = Connecting…
call-still-trying = Still trying to connect. It may help to switch between Wi-Fi and mobile data.
call-connected = Connected.
call-lost = The connection was lost. Trying again…
call-signed-out = You are signed out. Reload the page to join again.
call-over = The meeting is over. Thank you.
call-replaced = The call goes on in another window.
call-closed = This meeting is closed, or its link has expired.
call-unreachable = The server could not be reached. Check your connection, then try again.
call-devices-blocked = The camera or microphone is blocked. Allow both in this site's settings, beside the address, then try again.
call-devices-none = No camera or no microphone was found. Connect one, or open this link on a phone.
call-devices-busy = Another app is using the camera. Close it, then try again.
call-devices-insecure = Browsers allow the camera only on HTTPS, which this site does not use.
call-devices-failed = The camera could not be started. Try again, or use another browser.

## Traffic tickets

tickets-heading = Your traffic tickets
tickets-holder = { $name }, licence { $licence }
tickets-licence = Licence { $licence }
tickets-outstanding = Outstanding
tickets-balance = Outstanding: { $balance }
tickets-unknown = This licence is not in the ticket register, so no ticket was found.
tickets-owed =
    { $count ->
        [0] No ticket is outstanding.
        [one] One ticket is outstanding.
       *[other] { $count } tickets are outstanding.
    }
tickets-as-of = The data are of { $day }.
tickets-notice = This is a summary of a register, not a demand for payment. Recent tickets and payments may be missing. Confirm what you owe with the police or the court before you pay, and pay nobody through a link.
ticket-status =
    { $status ->
        [Warrant] Warrant issued
        [Paid] Paid
        [Disposed] Disposed
       *[Outstanding] Outstanding
    }
ticket-fact =
    { $fact ->
        [Fine] Fine
        [Issued] Issued
        [Due] Due
        [Demerit] Demerit points
        [Court] Court
       *[Offence] Offence
    }
tickets-expired-lead = To keep your details safe, such a link works for 24 hours at most. Ask whoever sent it for a new one.
tickets-ended-heading = This link was ended
tickets-ended-lead = To keep your details safe, it stopped working when the account behind it changed. Ask whoever sent it for a new one.

## Errors

error-heading =
    { $status ->
        [401] Please sign in
        [403] That is not allowed
        [404] There is nothing here
        [409] That is no longer possible
        [429] Too many attempts
        [500] Something went wrong
       *[other] That did not work
    }
error-back-to-verification = Back to your verification
error-back-to-own-page = Back to your page
error-no-page = Page not found
error-no-address = Nothing is served at this address.
error-internal = Something went wrong on our side. Please try again.
error-unavailable = The service is unavailable just now. Please try again shortly.
error-unknown-action = That did not work. Please try again.
error-cross-site = This request did not come from a Countersign page, so nothing was changed.
error-form-unknown = This form was sent before, and we cannot tell how that ended. Open the page again, and check before you repeat it.
error-rate = Too many requests. Try again in { $seconds } seconds.
error-throttled =
    { $minutes ->
        [one] Too many attempts. Wait a minute and try again.
       *[other] Too many attempts. Wait { $minutes } minutes and try again.
    }
field-required = This is required.
field-one-line = Write this on one line.
field-too-long = Use at most { $limit } characters.
field-control-characters = Remove the control characters.
field-date = Write a real date as YYYY-MM-DD.
field-choice = Choose one of: { $choices }.
field-email = Enter an email address such as name@example.com.
field-phone = Enter a phone number, with + and its country code if it is abroad.
field-amount = Write the amount in figures, such as 2450.00.
field-country = Choose a country.

## Email and SMS. An SMS is the text without the subject, so keep each short. A link follows a text that ends in a colon.

mail-open = Open the link
mail-link-subject = { $merchant } asks you to verify your identity
mail-link = { mail-link-subject }. Have your ID ready, and open this link on your phone by { $deadline }:
mail-again-subject = { $merchant } asks you to verify your identity again
mail-again = { mail-again-subject }, because your last verification has run out. Have your ID ready, and open this link on your phone by { $deadline }:
mail-reminder-subject =
    { $begun ->
        [yes] Reminder: { $merchant } asks you to finish verifying your identity
       *[no] Reminder: { $merchant } asks you to verify your identity
    }
mail-reminder = { mail-reminder-subject }. Your link works until { $deadline }:
mail-code-subject = Your verification code
# Keep $code first in these three: phones then offer to fill it in.
mail-code = { $code } is your code to verify your identity for { $merchant }. It works for { $minutes } minutes. Give it to nobody, not even them.
mail-factor = { $code } is your verification code for { $merchant }. It works for { $minutes } minutes. If you did not expect it, give it to nobody.
mail-sign-in = { $code } is your code to sign in and see your verifications. It works for { $minutes } minutes. Give it to nobody.
mail-sign-in-subject = Your sign-in code
mail-cleared-subject = Your identity is verified
mail-cleared = Your identity is verified.
mail-cleared-done =
    { $alone ->
        [yes] You need do nothing more.
       *[no] We have told { $merchant }. You need do nothing more.
    }
mail-cleared-trn = { $merchant } also asked for your TRN. If you have not yet sent your TRN card or letter, do so here:
mail-rejected-subject = We could not verify your identity
mail-retry = { retry-scope } You can try again within three days:
mail-retry-in-person = Please visit { $merchant } to try again.
mail-at-merchant = To go on, go back to { $merchant }.
mail-documents-subject = { $merchant } asks you for some documents
# $documents is a list of proof-noun.
mail-documents = { $merchant } asks for your { $documents }. Open this link by { $deadline }:
mail-owner = { $merchant } is verifying { $company }, which names you as an owner or a director. Have your ID ready, and open this link on your phone by { $deadline }:
mail-cleared-proofs = { $merchant } also asked for other documents. Send them here:
mail-cleared-not-all = { $merchant } also asked for other documents, and your verification is complete once those are accepted.
mail-complete-subject = Your verification is complete
mail-complete = Your documents are accepted.
mail-proof-rejected-subject = We could not accept your { $proof }
mail-proof-retry = You can try again within three days:
mail-trn-cleared-subject = Your TRN is verified
mail-trn-cleared = Your TRN is verified. You need do nothing more about it.
mail-trn-rejected-subject = We could not verify your TRN
mail-trn-retry = You can send your TRN card or letter on your own page:
mail-face-subject = { $merchant } asks you to confirm that it is you
mail-face = { mail-face-subject }. Open this link on your phone and take a selfie. If you did not expect this, ignore it.
mail-meeting-subject = { $operator } invites you to a video call
mail-meeting = { mail-meeting-subject } to confirm your identity, from { $start }. Have your ID ready. The link works until { $deadline }, and is for you alone:
mail-meeting-event = Identity check with { $operator }
mail-recovered-subject = Your account is recovered
mail-recovered = We have checked your ID. You can sign in again, on the device that you used:
mail-own-account = We have checked your ID, and you now have an account of your own. If an organisation asked you to verify, ask it for a new link. Sign in here:
mail-device-allowed-subject = Your new device is allowed
mail-device-allowed = We have checked your ID. You can now sign in on your new device:
mail-device-refused-subject = A new device was refused
mail-device-refused = Someone tried to sign in to your account from a new device, and we could not confirm that it was you. If it was, try again with clear photos. If it was not, someone else can read the codes that we send here. Your page:
mail-contact-removed-subject = This contact was removed from an account
mail-contact-removed = After checking an ID, our staff have removed this contact from an account that used it to verify an identity. It no longer signs in to that account.
mail-contact-recover = If you did not expect this, recover your account here:
mail-tickets-subject = Your traffic ticket summary
mail-tickets-link = View your traffic ticket printout:
