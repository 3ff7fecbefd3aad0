### Portuguese (Brazilian). Translated from en.ftl by a language model, and not yet read by a native speaker.

language-name = Português
language-switch = Idioma

## Dates and lists. $month is a number from 1 to 12.

month-name =
    { $month ->
        [1] janeiro
        [2] fevereiro
        [3] março
        [4] abril
        [5] maio
        [6] junho
        [7] julho
        [8] agosto
        [9] setembro
        [10] outubro
        [11] novembro
       *[12] dezembro
    }
month-short =
    { $month ->
        [1] jan.
        [2] fev.
        [3] mar.
        [4] abr.
        [5] maio
        [6] jun.
        [7] jul.
        [8] ago.
        [9] set.
        [10] out.
        [11] nov.
       *[12] dez.
    }
date-short = { $day } { month-short } { $year }
date-long = { $day } de { month-name } de { $year }
day-and-time = { $day } de { month-name } às { $time }
list-comma = { $first }, { $next }
list-or = { $first } ou { $last }
list-and = { $first } e { $last }

## Documents

document-label =
    { $document ->
        [passport] Passaporte
        [driverLicence] Carteira de motorista
        [nationalIdCard] Carteira de identidade
        [voterId] Título de eleitor
        [residencePermit] Autorização de residência
       *[other] Documento de identidade
    }
document-noun =
    { $document ->
        [passport] passaporte
        [driverLicence] carteira de motorista
        [nationalIdCard] carteira de identidade
        [voterId] título de eleitor
        [residencePermit] autorização de residência
       *[other] documento de identidade
    }
side-label =
    { $side ->
        [front] Frente do documento
        [back] Verso do documento
       *[selfie] Selfie
    }

## Around every screen

sandbox-mark = Sandbox: apenas para testes
progress = Etapa { $step } de { $steps }
footer = Verificação de identidade feita por { $operator }
continue = Continuar
go-back = Voltar
cancel = Cancelar
close = Fechar
try-again = Tentar de novo
return-to-merchant = Voltar para { $merchant }
qr-code = Código QR do link
print = Imprimir
copy-link = Copiar link
copy-done = Copiado
copy-by-hand = Pressione Ctrl+C

## The first screen, and the one-time code

welcome-heading = Verifique sua identidade
welcome-lead = { $merchant } pediu que você confirme sua identidade. Já tinha começado? Peça um código para continuar.
welcome-code = Primeiro, um código
welcome-code-by-email = Vamos enviá-lo por e-mail para { $contact }, para confirmar que é você.
welcome-code-by-sms = Vamos enviá-lo por SMS para { $contact }, para confirmar que é você.
welcome-code-held = Não podemos enviar mensagens para { $contact }, por isso a equipe de { $operator } precisa passar o código para você.
code-send = Receber um código
code-heading = Digite seu código
code-label = Código
code-resend = Enviar novo código
code-resent = Use o novo código. O anterior não funciona mais.
code-refused = Não conseguimos enviar um código para { $contact }. Se esse contato estiver errado, peça a correção a quem enviou este link. Se estiver certo, peça um novo código.
code-held = Não podemos enviar mensagens para { $contact }. Peça seu código de seis dígitos à equipe de { $operator }.
code-emailed = Enviamos um código de seis dígitos para { $contact }. Se não o encontrar, veja a pasta de spam.
code-texted = Enviamos um código de seis dígitos para { $contact }. Ele pode levar um minuto para chegar.
code-sending = Estamos enviando um código de seis dígitos para { $contact }. Se não chegar em um minuto, atualize esta página para ver se foi enviado.
code-six-digits = O código tem seis dígitos.
code-spent = Esse código não funciona mais. Peça um novo.
code-wrong =
    { $tries ->
        [0] Código incorreto, e essa foi a última tentativa. Peça um novo.
        [one] Código incorreto. Você tem mais uma tentativa.
       *[other] Código incorreto. Você tem mais { $tries } tentativas.
    }
code-capped = Já enviamos códigos demais hoje. Use o último ou tente de novo amanhã.
code-unneeded = Este link não precisa de código.
code-needed = Você não iniciou a sessão, por isso nada foi alterado. Primeiro, digite o código que enviarmos.

## What the merchant accepts

needs-id = Tenha seu documento de identidade em mãos
needs-documents = Você pode usar: { $documents }.
needs-country = De onde é seu documento
needs-countries = Ele deve ter como país emissor: { $countries }.
needs-age = Sua idade
needs-minimum-age = Você precisa ter { $age } anos ou mais.
needs-camera = Uma câmera
needs-live-selfie = Você vai tirar uma selfie e virar a cabeça. Uma foto já guardada não serve.
unable-link = Não cumpro esses requisitos
unable-heading = Sentimos muito
unable-lead = { $merchant } precisa do que está indicado aqui e, sem isso, não podemos verificar sua identidade. Fale com essa organização: talvez haja outra opção.
unmet-heading = Talvez este documento não seja aceito
unmet-lead = Nosso sistema pode errar ao ler um documento. Se foi o caso, continue, e uma pessoa vai analisá-lo. Se não, talvez { $merchant } tenha outra opção para você.
unmet-keep = É um engano. Continuar

## The merchant's questions

questions-heading = Algumas perguntas
questions-lead =
    { $alone ->
        [yes] Por favor, responda primeiro a estas perguntas.
       *[no] { $merchant } faz estas perguntas e só verá suas respostas se você concordar na próxima etapa.
    }
question-optional = { $question } (opcional)
question-yes = Sim
question-no = Não
question-choose = Escolha uma das respostas.
questions-change = Alterar minhas respostas
questions-faulty = Confira as respostas marcadas abaixo.
questions-first = Primeiro, responda às perguntas.

## Consent

consent-heading =
    { $alone ->
        [yes] Verificar sua identidade com { $merchant }?
       *[no] Compartilhar seu documento de identidade com { $merchant }?
    }
consent-lead =
    { $alone ->
        [yes] Se você concordar, vamos guardar:
       *[no] Se você concordar, { $merchant } verá:
    }
consent-own-lead = Por favor, leia antes de concordar.
consent-photos = Suas fotos
consent-photos-detail = As fotos do seu documento e a sua selfie.
consent-details = Os dados do seu documento
consent-details-detail =
    { $trn ->
        [asked] Seu nome, data de nascimento e endereço, o número e as datas do documento e seu número de contribuinte (TRN).
        [held] Seu nome, data de nascimento e endereço, o número e as datas do documento e, se o tivermos, seu número de contribuinte (TRN).
       *[none] Seu nome, data de nascimento e endereço, além do número e das datas do documento.
    }
consent-answers = Suas respostas
consent-answers-detail = O que você respondeu às perguntas.
consent-result = O resultado
consent-result-detail = Se a verificação foi aprovada e, se não foi, o motivo.
consent-checked =
    { $alone ->
        [yes] Como verificamos
       *[no] Verificação feita por { $operator }
    }
consent-checked-detail =
    { $alone ->
        [yes] Um sistema automático lê seu documento e compara seu rosto com o do documento e com os de outros clientes. Nossa equipe decide. Guardamos suas fotos e as medidas do seu rosto criptografadas, junto com seus dados e o tipo de dispositivo que você usou.
       *[no] Um sistema automático lê seu documento e compara seu rosto com o do documento e com os de outros clientes. A equipe dessa organização decide. A organização guarda suas fotos e as medidas do seu rosto criptografadas, junto com seus dados e o tipo de dispositivo que você usou.
    }
consent-privacy = Aviso de privacidade de { $merchant }
consent-biometrics = Concordo que meu rosto seja medido e comparado para confirmar minha identidade.
consent-biometrics-needed = Para continuar, marque a caixa sobre o seu rosto. Sem essa permissão, não podemos verificar sua identidade.
consent-changed = Este texto mudou desde que a página foi aberta. Por favor, leia de novo.
consent-agree = Concordar e continuar
consent-disagree = Não concordo
consent-answered = Você já respondeu a este pedido.
share-heading = Sua identidade já está verificada
share-lead =
    { $alone ->
        [yes]
            { $document ->
                [driverLicence] Verificamos sua
                [nationalIdCard] Verificamos sua
                [residencePermit] Verificamos sua
               *[other] Verificamos seu
            } { document-noun } em { $day }, por isso você não precisa de novas fotos. Se concordar, vamos usar:
       *[no]
            { $document ->
                [driverLicence] Verificamos sua
                [nationalIdCard] Verificamos sua
                [residencePermit] Verificamos sua
               *[other] Verificamos seu
            } { document-noun } em { $day }, por isso você não precisa de novas fotos. Se compartilhar a verificação, { $merchant } verá:
    }
share-agree = Compartilhar minha verificação
share-new-photos = Prefiro enviar novas fotos
share-not-me = Não fui eu
share-none = Você não tem uma verificação válida para compartilhar. Por favor, envie seu documento.
refuse-heading = Recusar este pedido?
refuse-lead =
    { $alone ->
        [yes] Vamos registrar sua recusa e não pediremos documentos. Se mudar de ideia, você precisará nos pedir um novo link.
       *[no] { $merchant } verá que você recusou, mas não verá nenhum documento seu. Se mudar de ideia, você precisará pedir um novo link a essa organização.
    }
refuse-confirm = Recusar

## Pictures

choose-heading = Qual documento você vai usar?
choose-lead = Escolha um que tenha sua foto e esteja dentro da validade.
choose-again-lead = Se trocar de documento, você precisará fotografar o novo.
choose-both-sides = Frente e verso
choose-photo-page = A página com sua foto
choose-other = Usar outro documento
choose-first = Primeiro, escolha seu documento.
choose-not-accepted = { $merchant } não aceita esse documento. Você pode usar: { $documents }.
picture-front =
    { $document ->
        [driverLicence] Frente da sua
        [nationalIdCard] Frente da sua
        [residencePermit] Frente da sua
       *[other] Frente do seu
    } { document-noun }
picture-page =
    { $document ->
        [driverLicence] Página com a foto da sua
        [nationalIdCard] Página com a foto da sua
        [residencePermit] Página com a foto da sua
       *[other] Página com a foto do seu
    } { document-noun }
picture-back =
    { $document ->
        [driverLicence] Verso da sua
        [nationalIdCard] Verso da sua
        [residencePermit] Verso da sua
       *[other] Verso do seu
    } { document-noun }
picture-selfie = Tire uma selfie
picture-front-lead = Coloque o documento em uma superfície plana, com boa luz. Mostre os quatro cantos, sem reflexos no texto.
picture-back-lead = Agora vire o documento. Mostre de novo os quatro cantos.
picture-selfie-lead = Fique de frente para a luz e olhe para a câmera, sem mais ninguém. Tire os óculos de sol.
picture-keep = Manter minha foto
picture-keep-anyway = Manter a última foto mesmo assim
picture-retake = Por favor, tire esta foto de novo. { retake-advice }
retake-advice =
    { $reason ->
        [blurred] Ela está desfocada. Segure firme e toque na tela para focar.
        [glare] Há reflexo de luz. Incline o documento ou afaste-se da lâmpada ou da janela.
        [no_portrait] Não conseguimos ver sua foto no documento. Mostre por inteiro o lado em que ela está.
        [no_face] Não conseguimos ver um rosto. Fique de frente para a luz e olhe para a câmera.
        [several_people] Aparece mais de uma pessoa. Tire a foto sem mais ninguém.
        [not_accepted] Infelizmente, não podemos aceitar esse documento. Use outro.
        [too_small] O documento ficou muito pequeno. Aproxime-se para que ele preencha a imagem.
        [cut_off] O documento ficou cortado. Confira se os quatro cantos aparecem na imagem.
        [wrong_side] Esse é o outro lado. Vire o documento.
        [other_type] Parece ser um tipo de documento que não é aceito aqui.
        [other_country] O documento parece ser de um país cujos documentos não são aceitos aqui.
        [under_age] Pela data de nascimento que lemos, você ainda não tem a idade mínima.
        [not_live] Não vimos você virar a cabeça. Vire-a sempre que a câmera pedir.
       *[unreadable] Não conseguimos ver um documento. Coloque-o em uma superfície plana, preencha a imagem com ele e segure firme.
    }
checking-heading = Verificando sua foto
checking-lead = Já a recebemos. Esta página avança sozinha em instantes.
checking-again = Atualizar
checking-skip = Continuar sem esta análise
confirm-heading = Confira e envie
confirm-lead =
    { $document ->
        [driverLicence] Sua
        [nationalIdCard] Sua
        [residencePermit] Sua
       *[other] Seu
    } { document-noun } aparece por inteiro e com nitidez? Seu rosto está bem visível? Se não, tire a foto de novo.
confirm-retake = Repetir
confirm-retake-side = Repetir: { side-label }
send-for-review = Enviar para análise
picture-missing = Falta uma foto: { side-label }.
picture-none-chosen = Primeiro, escolha uma foto.
picture-side-unneeded = Este documento não precisa de foto desse lado.
picture-needs-camera = Use a câmera nesta página e vire a cabeça quando ela pedir.
picture-too-late = O tempo acabou. Por favor, tire a selfie de novo.
picture-frames = Envie uma imagem para cada um dos { $turns } movimentos da cabeça.
pictures-sent = Suas fotos já foram enviadas.
pictures-need-consent = Aceite o pedido antes de enviar fotos.
picture-fault =
    { $fault ->
        [empty] Nenhuma imagem chegou. Tire ou escolha uma foto e tente de novo.
        [bytes] Este arquivo tem mais de 25 MB. Escolha uma imagem menor.
        [pixels] Esta imagem tem mais de 100 megapixels, ou de 50 em cores de 16 bits. Tire outra com resolução menor.
        [format] Não conseguimos ler este arquivo: o formato não é compatível. Salve-o como JPEG ou PNG, ou use um arquivo WebP, uma foto HEIC do telefone ou um PDF.
        [damagedPdf] Este PDF está danificado ou chegou incompleto. Salve-o de novo ou tire uma foto.
        [lockedPdf] Este PDF pede senha. Salve-o sem senha ou tire uma foto.
        [complexPdf] Este PDF é complexo demais para ser exibido. Tire uma foto ou faça uma captura de tela da página.
        [pages] O documento tem mais de 10 páginas. Envie só as que mostram os seus dados.
       *[damaged] Esta imagem está danificada ou chegou incompleta. Tire ou escolha a foto de novo.
    }
upload-too-large = O arquivo de { $field } tem mais de { $megabytes } MB. Envie uma imagem menor.
upload-cut-short = O envio foi interrompido ou chegou com erros. Por favor, envie de novo.
upload-stalled = O envio parou, por isso nada foi guardado. Verifique sua conexão e envie de novo.

## The camera. Hints must be short: they stand over the video.

camera-label = Câmera
camera-needed = Esta etapa precisa da câmera. Abra o link em um navegador com JavaScript e câmera.
camera-choose = Escolher uma foto
camera-your-photo = Sua foto
camera-check-face = Seu rosto está nítido?
camera-check-document = Consegue ler tudo?
camera-use-photo = Usar esta foto
camera-note = A foto é automática, mas você pode tocar no botão.
camera-note-turns = A foto é automática, mas você pode tocar no botão. Depois, vire a cabeça.
camera-shutter = Tirar a foto
camera-close = Fechar a câmera
capture-open = Usar a câmera
capture-again = Tirar outra
capture-allow = Se for pedido, autorize a câmera
capture-blocked = Não conseguimos abrir a câmera. Autorize-a no navegador e tente de novo.
capture-none = Não conseguimos abrir a câmera. Este dispositivo parece não ter uma.
capture-busy = Não conseguimos abrir a câmera. Talvez outro app a esteja usando.
capture-failed = Não conseguimos abrir a câmera. Tente de novo.
capture-document-absent = Encaixe o documento na moldura
capture-document-dark = Muito escuro. Procure mais luz
capture-document-far = Aproxime-se
capture-document-near = Mostre os quatro cantos
capture-document-moving = Segure firme
capture-document-blurred = Sem foco. Segure firme
capture-document-glare = Incline para evitar o reflexo
capture-document-good = Ótimo. Não se mexa
capture-document-stuck = Tente um fundo mais escuro ou toque no botão
capture-face-absent = Encaixe o rosto na moldura
capture-face-dark = Muito escuro. Vire-se para a luz
capture-face-far = Aproxime-se
capture-face-near = Afaste-se um pouco
capture-face-moving = Segure firme
capture-face-blurred = Sem foco. Segure firme
capture-face-glare = Evite a luz direta
capture-face-good = Ótimo. Olhe para a câmera
capture-face-stuck = Se o rosto estiver na moldura, toque no botão
capture-turn-left = ← Vire a cabeça para a esquerda
capture-turn-right = Vire a cabeça para a direita →
capture-turn-back = Olhe para a frente ({ $done } de { $all })
upload-progress = Progresso do envio
upload-stop = Parar o envio
sending-photo = Enviando sua foto…
sending-interrupted = A conexão caiu. Mantenha esta página aberta: estamos tentando de novo.
sending-failed = Não conseguimos enviar sua foto. Ela continua aqui, então tente de novo em instantes.
sending-too-large = Este arquivo é grande demais para enviar. Escolha uma imagem menor.

## Moving to a phone

handoff-offer = Continuar no meu telefone
handoff-heading = Continue no seu telefone
handoff-lead = Aponte a câmera do telefone para este código. Ele vale por dez minutos e só funciona uma vez. Não o mostre a ninguém.
handoff-stay = Continuar aqui
handoff-arrival-heading = Continue neste telefone
handoff-arrival-lead = Você continua de onde parou, sem precisar de outro código.
handoff-spent = Esse código QR já foi usado ou expirou. Gere um novo no computador ou continue aqui com um código.

## How a verification ends

waiting-heading = Recebemos suas fotos
waiting-staff =
    { $alone ->
        [yes] Nossa equipe vai analisar o que você enviou.
       *[no] A equipe de { $operator } vai analisar o que você enviou.
    }
waiting-lead = { waiting-staff } Você pode fechar esta página: enviaremos o resultado.
waiting-lead-unreachable = { waiting-staff } Você pode fechar esta página: abra seu link mais tarde para ver o resultado.
waiting-live = Se a deixar aberta, o resultado aparecerá aqui.
waiting-check = Consultar o resultado
cleared-heading = Sua identidade foi verificada
cleared-lead =
    { $alone ->
        [yes] Você não precisa fazer mais nada e pode fechar esta página.
       *[no] { $merchant } já pode ver sua verificação. Você não precisa fazer mais nada e pode fechar esta página.
    }
cleared-access = Ver quem tem acesso
rejected-heading = Não conseguimos verificar sua identidade
rejected-reason = O motivo
rejected-final = { retry-scope } Se tiver dúvidas, fale com { $merchant }.
rejected-only = Só é possível repetir uma verificação rejeitada.
rejected-is-final = Esta rejeição é definitiva. Uma nova verificação precisa de um novo pedido.
retry-scope =
    { $scope ->
        [document] Por favor, fotografe seu documento de novo ou use outro.
        [front] Por favor, fotografe de novo a frente do seu documento.
        [back] Por favor, fotografe de novo o verso do seu documento.
        [selfie] Por favor, tire sua selfie de novo.
        [final] Este pedido não permite novas tentativas.
       *[everything] Por favor, tire novas fotos do seu documento e do seu rosto.
    }
rejection =
    { $code ->
        [unreadable] Não conseguimos ler seu documento. Fotografe-o em uma superfície plana, com boa luz e sem reflexos.
        [incomplete] Seu documento ficou cortado. Confira se os quatro cantos aparecem na imagem.
        [documentExpired] Seu documento está fora da validade. Por favor, use um que ainda seja válido.
        [notAccepted] Não podemos aceitar esse documento. Use uma das opções indicadas.
        [selfieUnclear] Não conseguimos ver bem seu rosto. Tire a selfie sem mais ninguém, com boa luz e de frente para a câmera.
        [faceMismatch] Não conseguimos confirmar que sua selfie corresponde à foto do seu documento.
        [detailsMismatch] Os dados do seu documento são diferentes dos que constam no pedido.
        [ineligible] Não podemos verificar sua identidade para este pedido.
        [nameNotShown] Não encontramos o seu nome no documento. Envie um que esteja no seu nome.
        [statementNotShown] O documento não mostra o que você informou. Confira o que digitou ou envie outro.
        [tooOld] O documento é muito antigo ou não tem data de emissão. Envie um recente.
        [companyNotConfirmed] Não conseguimos confirmar o nome e o número da empresa. Compare-os com os documentos dela.
        [ownershipUnclear] Não conseguimos saber de quem é a empresa. Informe todos os sócios, até chegar às pessoas por trás de cada holding.
        [peopleUnverified] Uma das pessoas por trás da empresa não foi verificada. Confira os dados dela, e enviaremos um novo link.
       *[other] Não conseguimos verificar sua identidade com o que você enviou.
    }
rejection-retracted = Esta verificação não é mais válida.
rejection-device = O novo dispositivo não foi autorizado.
refused-heading = Você recusou este pedido
refused-lead =
    { $alone ->
        [yes] Não recolhemos nenhum documento. Se mudar de ideia, peça-nos um novo link.
       *[no] Nenhum documento foi compartilhado com { $merchant }. Se mudar de ideia, peça um novo link a essa organização.
    }
expired-heading = Este link expirou
expired-lead = Para sua segurança, os links valem por pouco tempo. Fale com { $merchant } para pedir mais tempo ou um novo link.
expired-lead-new-link = Para sua segurança, os links valem por pouco tempo. Fale com { $merchant } para pedir um novo.
withdrawn-heading = Este pedido foi cancelado
withdrawn-lead = Você não precisa fazer nada. Se não esperava por isso, fale com { $merchant }.
revoked-heading = Você revogou este acesso
revoked-lead = { $merchant } não pode mais ver sua verificação. Para compartilhá-la de novo, peça um novo link a essa organização.
lapsed-heading = Seu documento expirou
lapsed-lead = O documento que você enviou não é mais válido. Para usar outro, fale com { $merchant } e peça um novo link.
due-heading = É hora de fazer uma nova verificação
due-lead = { $merchant } volta a verificar seus clientes de tempos em tempos. Se você não recebeu um novo link, peça um.
closed-heading = Este link não funciona mais
closed-lead = { $merchant } não usa mais este serviço e não pode ver nada do que você enviou aqui. Você não precisa fazer nada.
in-person-heading = Esta verificação é presencial
in-person-lead = Leve seu documento de identidade até { $merchant }. A equipe vai fotografá-lo para você.
unknown-heading = Este link não funciona
unknown-lead = Ele pode estar incompleto ou ter sido substituído. Abra-o pela última mensagem que você recebeu ou peça um novo a quem o enviou.
link-closed = Este link não funciona mais.
link-ended = Este link não funciona mais. Fale com { $merchant } para pedir um novo.
link-invalid = Este link não é válido. Confira se você o copiou por inteiro.

## Jamaica's Taxpayer Registration Number (TRN)

trn-name = TRN
trn-heading = Envie seu TRN
trn-lead = { $merchant } também pede seu número de contribuinte (TRN).
trn-own-lead = Verifique seu número de contribuinte (TRN) uma só vez, e ele estará pronto sempre que for pedido.
trn-which = Qual documento você tem?
trn-card = Cartão do TRN
trn-letter = Carta do TRN
trn-number = Seu TRN
trn-number-hint = Nove dígitos, como 123-456-789.
trn-photo = Uma foto do documento
trn-photo-hint = Coloque-o em uma superfície plana e mostre os quatro cantos. Um PDF também serve.
trn-last-rejected = Não conseguimos verificar seu último envio. { $reason }
trn-rejection = Não conseguimos verificar seu TRN com o que você enviou.
trn-received = Recebemos seu TRN. O resultado aparecerá nesta página.
trn-digit-count = Um TRN tem nove dígitos, como 123-456-789. Este tem { $count }.
trn-stray-sign = Um TRN tem nove dígitos, como 123-456-789. Este contém { $sign }.
trn-wrong-document = Envie o cartão ou a carta do TRN.
trn-in-review = Seu TRN já está em análise.
trn-verified = Seu TRN já está verificado.
trn-too-often = Você enviou seu TRN vezes demais. Fale com a organização que o pediu.
trn-unneeded = Este pedido não precisa do seu TRN no momento.

## Proofs

proof-noun =
    { $proof ->
        [address] comprovante de endereço
        [income] comprovante de renda
        [qualification] certificado
        [reference] carta de referência
        [company] documentação da empresa
       *[identity] documento de identidade
    }
proof-title =
    { $proof ->
        [address] Comprovante de endereço
        [income] Comprovante de renda
        [qualification] Formação
        [reference] Referência
        [company] Empresa
       *[identity] Documento de identidade
    }
proof-heading =
    { $proof ->
        [income] Envie um comprovante de renda
        [qualification] Envie o seu certificado
        [reference] Envie a sua referência
        [company] Envie os documentos da empresa
       *[address] Envie um comprovante de endereço
    }
proof-lead =
    { $proof ->
        [income] Um contracheque ou um extrato bancário no seu nome, dos últimos { $days } dias.
        [qualification] Um certificado ou um diploma no seu nome.
        [reference] Uma carta sobre você, de um empregador, um locador ou outra pessoa que conheça você.
        [company] O ato constitutivo da empresa e um documento que mostre de quem ela é.
       *[address] Uma conta, um extrato bancário ou uma carta oficial com o seu nome e endereço, dos últimos { $days } dias.
    }
stated-label =
    { $field ->
        [line1] Rua e número
        [line2] Complemento ou bairro
        [town] Cidade
        [region] Estado ou região
        [postalCode] CEP ou código postal
        [country] País
        [employer] Quem paga você
        [amount] Valor pago, como está impresso
        [institution] Instituição que o emitiu
        [title] Formação, como está impressa
        [year] Ano
        [referee] Quem a escreveu
        [organisation] Organização dessa pessoa
        [registrationNumber] Número de registro
       *[name] Razão social
    }
proof-file = O documento
proof-file-hint = Um PDF de até 10 páginas ou uma foto da página inteira. O melhor é o PDF original.
proof-second-file = Uma segunda página ou outro documento
proof-skip = Pular
proof-optional = { $merchant } não exige isso, então você não precisa fazer mais nada a respeito.
proof-last-rejected = Não conseguimos aceitar o último envio. { $reason }
proof-earlier-lead = Já conferimos um documento seu. Se ele ainda estiver certo, você pode compartilhá-lo com { $merchant }.
proof-earlier-checked = Conferido em { $day }.
proof-share = Compartilhar este
proof-send-new = Enviar outro
proof-nothing-to-share = Você não tem nenhum que possa ser compartilhado. Envie um novo.
proof-not-asked = Esta solicitação não pede isto: { $proof }.
proof-not-due = Isto não pode ser enviado agora, ou já foi enviado: { $proof }.
proof-required = Isto é obrigatório e não pode ser pulado: { $proof }.
welcome-documents-heading = Envie os seus documentos
welcome-documents-lead = { $merchant } pediu alguns documentos seus. Já começou antes? Peça um código para continuar.
welcome-owner-lead = { $merchant } está verificando { $company }, que cita você entre os sócios ou os administradores. Confirme a sua identidade.
consent-documents-heading =
    { $alone ->
        [yes] Enviar os seus documentos para { $merchant }?
       *[no] Compartilhar os seus documentos com { $merchant }?
    }
consent-proof-detail =
    { $proof ->
        [company] Os dados e os documentos da empresa, e os seus administradores e sócios. Comparamos todos com listas restritivas e pedimos aos principais sócios que verifiquem a própria identidade.
       *[other] O documento que você enviar e o que informar sobre ele.
    }
consent-result-owner = Se a sua identidade foi verificada e, se não, por quê. Quem representa { $company } vê apenas se você terminou.
consent-checked-documents =
    { $alone ->
        [yes] Um computador procura nos seus documentos o que você informa. A nossa equipe decide. Guardamos os documentos criptografados, com os seus dados.
       *[no] Um computador procura nos seus documentos o que você informa. A equipe deles decide. Eles guardam os documentos criptografados, com os seus dados.
    }
waiting-documents-heading = Recebemos os seus documentos
cleared-documents-heading = Os seus documentos foram aceitos

## A company

company-details-heading = A empresa
company-details-lead = Informe os dados dela como constam no registro.
company-list-heading = Administradores e sócios
company-list-lead = Informe quem administra { $name } e de quem ela é. Cada pessoa com { $percent }% ou mais recebe um link para verificar a própria identidade.
company-add =
    { $entry ->
        [holding] Adicionar uma empresa sócia
        [director] Adicionar um administrador
       *[owner] Adicionar uma pessoa sócia
    }
company-entry-heading =
    { $entry ->
        [holding] Uma empresa sócia
        [director] Um administrador
       *[owner] Uma pessoa sócia
    }
company-entry-lead =
    { $entry ->
        [holding] Depois, adicione os sócios desta empresa.
       *[other] Quem tem vários cargos ou participações é adicionado uma vez para cada um, com o mesmo nome.
    }
company-is-me = Sou eu
company-is-me-hint = Nesse caso, deixe em branco o nome, a data e os contatos.
company-person-name = Nome completo, como no documento
company-person-birth = Data de nascimento
company-person-email = E-mail
company-person-phone = Número de telefone
company-contact-hint = É preciso informar o e-mail ou o telefone de quem tem { $percent }% ou mais.
company-of = Participação em qual empresa?
company-share = Participação, em porcentagem
company-save = Salvar
company-remove = Remover da lista
company-change = Alterar
company-change-entry = Alterar: { $name }
company-change-details = Alterar os dados da empresa
company-owns = Tem { $percent }% de { $name }
company-directs = Administra { $name }
company-flag-sum = As participações em { $name } somam { $percent }%, e não 100%.
company-flag-circle = { $name } detém uma parte de si mesma, por um círculo de empresas.
company-flag-no-person = Nenhuma pessoa consta por trás de { $name }.
company-nobody = Adicione uma pessoa que tenha { $percent }% ou mais. Se não houver, adicione os administradores.
company-contact-needed = { $name } precisa verificar a identidade. Informe o e-mail ou o telefone dessa pessoa.
company-share-needed = Informe a participação com um número maior que 0, como 33,3.
company-share-too-large = Uma participação não pode passar de 100%.
company-birth-ahead = Esta data está no futuro.
company-listed-twice = { $name } já consta com esta função. Altere essa entrada. Duas pessoas com o mesmo nome precisam, cada uma, da data de nascimento.
company-contact-taken = { $name } já tem este contato. Cada pessoa consta com um só nome e com um contato próprio.
company-own-contact = Este é o contato de quem representa a empresa. Marque “Sou eu” ou informe o da outra pessoa.
company-number-taken = { $name } já tem este número.
company-unknown-holding = Adicione primeiro essa empresa como sócia.
company-too-many = Uma empresa pode ter no máximo { $limit } entradas. Informe os maiores sócios.
company-too-deep = Uma cadeia de sócios pode ter no máximo { $limit } níveis.
company-entry-depends = Isso não combina com a entrada de { $name }. Altere-a ou remova-a primeiro.
company-list-changed = A lista mudou desde que esta página foi aberta. Olhe-a de novo.
company-details-first = Informe primeiro os dados da empresa.
company-not-the-named = { $merchant } perguntou sobre { $name }, que tem outro número ou outro país.
company-waiting-heading = Recebemos os dados da empresa
company-waiting-lead = Cada uma destas pessoas tem o seu próprio link. A equipe confere a empresa quando todas terminarem. Você pode fechar esta página.
company-finished = Terminou
company-not-finished = Ainda não terminou

## Confirming by face

face-id-heading = Primeiro, seu documento de identidade
face-id-lead = { $merchant } pede que você confirme sua identidade. Fotografe o lado do documento que tem sua foto.
face-selfie-heading = Confirme que é você
face-selfie-lead = { $merchant } pede uma selfie. Fique de frente para a luz e olhe para a câmera, sem mais ninguém.
face-terms = O que você aceita ao enviar
face-terms-detail = Um sistema automático compara seu rosto com seu documento. { $merchant } vê o resultado e as fotos que você enviar aqui. Se não concordar, feche esta página.
face-checking-heading = Verificando sua selfie
face-checking-lead = Isso leva alguns segundos.
face-cleared-heading = Confirmamos que é você
face-cleared-lead =
    { $alone ->
        [yes] Você pode fechar esta página.
       *[no] Já avisamos { $merchant }. Você pode fechar esta página.
    }
face-rejected-heading = Não conseguimos confirmar que é você
face-rejected-lead = Fale com { $merchant } para pedir um novo link ou outra opção.
face-failed-heading = A verificação não funcionou
face-failed-lead = A falha foi nossa, não sua. Fale com { $merchant } para pedir um novo link.
face-id-first = Primeiro, envie uma foto do seu documento.
face-id-unneeded = Não é preciso enviar documento. Siga para a selfie.
face-id-unreadable = Não conseguimos ler o documento. Coloque-o em uma superfície plana, preencha a imagem com ele e segure firme.
face-id-busy = O servidor não conseguiu ler o documento agora. Tente de novo.
face-ended =
    { $status ->
        [in_progress] Esta autenticação já está em andamento.
        [cleared] Esta autenticação já foi aprovada.
        [rejected] Esta autenticação já foi rejeitada.
        [failed] Esta autenticação já terminou com erro.
       *[expired] Esta autenticação já expirou.
    }

## The customer's own page

own-heading = Suas verificações
own-lead = Só você vê esta página.
sign-in-lead = Veja seus resultados e quem tem acesso a eles. Vamos enviar um código para você entrar.
sign-in-contact = E-mail ou número de telefone
sign-in-contact-hint = Aquele em que você recebeu o código de verificação.
sign-in-lost = Não tenho mais esse e-mail ou telefone
sign-in-code-held = Não podemos enviar mensagens para { $contact }. Peça seu código de seis dígitos à nossa equipe.
sign-in-code-sent = Se o contato { $contact } já foi usado para verificar uma identidade aqui, receberá um código de seis dígitos.
sign-in-code-wrong = Esse código está incorreto ou não funciona mais. Confira-o ou peça um novo.
sign-in-ended = Sua sessão tinha terminado, por isso nada foi alterado. Entre e tente de novo.
sign-in-needed = Primeiro, entre com um código.
sign-out = Sair
signed-out = Você saiu da conta.
own-not-mine = Esta conta não é minha
own-tasks = Pendências
own-no-tasks = Nada pendente
own-task-for = Para { $merchant }
own-task-open = Abrir
task-answer = Responda a um pedido de verificação de identidade
task-finish = Termine de enviar seu documento
task-retry = Envie seu documento de novo
task-selfie = Confirme com uma selfie que é você
task-call = Entre em uma videochamada
own-reports = Seus relatórios
own-no-reports = Você ainda não enviou nenhum documento
own-sent = Enviado em { $day }.
own-status =
    { $status ->
        [cleared] Aprovado
        [rejected] Rejeitado
        [expired] Expirado
        [duplicated] Duplicado
       *[submitted] Em análise
    }
own-suspended = Não pode ser usado agora
own-no-trn = Nenhum cartão ou carta foi verificado.
own-send-trn = Enviar
own-access = Quem tem acesso
own-no-access = Nenhuma organização tem acesso
own-granted = Concedido em { $day }.
revoke = Revogar
revoke-question = Revogar o acesso de { $merchant }?
revoke-consequence = Essa organização não poderá mais abrir seus relatórios, e os pedidos pendentes dela serão cancelados. Ela mantém as informações que já recebeu.
revoke-confirm = Revogar acesso
revoke-done = Essa organização não pode mais ver sua verificação.
revoke-none = Esta organização não tem acesso.

## The badge

badge-heading = Seu selo
badge-published = Publicado
badge-published-detail = Qualquer pessoa com o link pode vê-lo.
badge-unpublished = Não publicado
badge-unpublished-detail = Uma página que mostra aos outros que sua identidade foi verificada.
badge-manage = Gerenciar
badge-lead-published = Ele está publicado: qualquer pessoa com o link vê o que você escolher aqui.
badge-lead-unpublished = Escolha o que os outros podem ver. Nada fica público até você publicar.
badge-label = Selo
badge-name = Nome
badge-document = Documento
badge-address = Endereço
badge-email = E-mail
badge-phone = Telefone
badge-name-shown =
    { $shown ->
        [full] Nome completo
        [firstLastInitial] Primeiro nome e inicial do sobrenome
       *[initials] Iniciais
    }
badge-address-shown =
    { $shown ->
        [full] Endereço completo
        [parish] Só a paróquia
        [region] Só a região
       *[none] Oculto
    }
badge-contact-shown =
    { $shown ->
        [full] Visível
        [masked] Parcialmente oculto
       *[none] Oculto
    }
badge-show-document = Mostrar o tipo de documento e parte do número
badge-save = Salvar
badge-publish = Publicar
badge-withdraw = Retirar o selo
badge-link = Link do seu selo
badge-now-published = Seu selo foi publicado.
badge-now-withdrawn = Seu selo foi retirado. O link não mostra mais nada.
badge-needs-id = Para ter um selo, é preciso um documento verificado.
badge-verified = Verificado em { $day }
badge-expired = Expirado
badge-public-heading = Identidade verificada
badge-public-lead = O documento de identidade desta pessoa foi analisado e aprovado.
badge-expired-heading = Esta verificação expirou
badge-expired-lead = O documento em que ela se baseia não é mais válido.
badge-caution = Um selo indica que esta pessoa foi verificada, não que seja ela quem o apresenta. Confie só na página online, nunca em uma imagem dela.
badge-none-heading = Não há nenhum selo aqui
badge-none-lead = Ele pode ter sido retirado por quem o publicou, ou o link pode estar incompleto.

## Recovering an account

recover-heading = Recupere sua conta
recover-lead = Informe um novo contato e envie seu documento de identidade e uma selfie. Nossa equipe vai compará-los com sua conta.
recover-own-heading = Tenha sua própria conta
recover-own-lead = Números de telefone e e-mails mudam de dono. Envie seu documento de identidade e uma selfie, e nossa equipe passará este contato para o seu nome.
recover-name = Seu nome completo
recover-old-contact = O e-mail ou telefone que você perdeu
recover-contact = Seu e-mail ou telefone atual
recover-contact-hint = Vamos enviar um código para ele.
recover-new-device = O código está certo. Como não conhecemos este dispositivo, precisamos do seu documento de identidade e de uma selfie para você poder entrar por ele.
recover-capped = Este contato já foi usado em recuperações demais hoje. Continue uma delas ou tente de novo amanhã.
recovered-heading = Você já pode entrar
recovered-lead = Verificamos seu documento. Use este dispositivo e o e-mail ou telefone em que você recebeu o código.
unrecovered-heading = Este dispositivo não foi autorizado
unrecovered-lead = Não conseguimos confirmar que é você. Entre por um dispositivo que já tenha usado ou tente de novo com fotos nítidas.
go-to-own-page = Ir para sua página

## Video calls

meeting-heading = Sua videochamada
meeting-lead = Tenha seu documento de identidade em mãos. Uma pessoa de { $operator } vai falar com você e poderá guardar uma imagem da chamada.
meeting-expired-lead = Ele era válido por 24 horas. Fale com { $operator } para pedir uma nova reunião.
meeting-over-heading = Esta reunião terminou
meeting-over-lead = Não há mais nada a fazer aqui. Se { $operator } precisar de outra chamada, você receberá um novo link.
meeting-open-room = Abrir a sala
meeting-check = Testar câmera e microfone
meeting-join = Entrar na chamada
meeting-switch = Trocar de câmera
meeting-other = A outra pessoa
meeting-you = Você
meeting-microphone = Microfone
meeting-needs-script = A videochamada precisa de JavaScript.
call-mute = Silenciar
call-unmute = Ativar microfone
call-private = Ninguém vê nem ouve você antes de você entrar.
call-test = Você consegue se ver? A barra se mexe quando você fala?
call-waiting = Você está na sala de espera. Mantenha esta página aberta e aguarde nosso atendimento.
call-connecting = Conectando…
call-still-trying = Ainda estamos tentando conectar. Experimente alternar entre Wi-Fi e dados móveis.
call-connected = Conexão estabelecida.
call-lost = A conexão caiu. Tentando de novo…
call-signed-out = Sua sessão terminou. Atualize a página para entrar de novo.
call-over = A reunião terminou. Agradecemos sua participação.
call-replaced = A chamada continua em outra janela.
call-closed = Esta reunião foi encerrada, ou o link expirou.
call-unreachable = Não foi possível conectar ao servidor. Verifique sua conexão e tente de novo.
call-devices-blocked = A câmera ou o microfone está bloqueado. Autorize os dois nas configurações deste site, ao lado do endereço, e tente de novo.
call-devices-none = Não encontramos a câmera ou o microfone. Conecte o que falta ou abra este link em um telefone.
call-devices-busy = Outro app está usando a câmera. Feche-o e tente de novo.
call-devices-insecure = Os navegadores só permitem usar a câmera com HTTPS, que este site não usa.
call-devices-failed = Não foi possível iniciar a câmera. Tente de novo ou use outro navegador.

## Traffic tickets

tickets-heading = Suas multas de trânsito
tickets-holder = { $name }, carteira de motorista { $licence }
tickets-licence = Carteira de motorista { $licence }
tickets-outstanding = Em aberto
tickets-balance = Em aberto: { $balance }
tickets-unknown = Esta carteira de motorista não consta no registro de multas, por isso nenhuma multa foi encontrada.
tickets-owed =
    { $count ->
        [0] Não há multas em aberto.
        [one] Há uma multa em aberto.
       *[other] Há { $count } multas em aberto.
    }
tickets-as-of = Dados de { $day }.
tickets-notice = Este é o resumo de um registro, não uma cobrança. Multas e pagamentos recentes podem não aparecer. Antes de pagar, confirme o que deve com a polícia ou o tribunal, e não pague a ninguém por meio de um link.
ticket-status =
    { $status ->
        [Warrant] Mandado emitido
        [Paid] Paga
        [Disposed] Encerrada
       *[Outstanding] Em aberto
    }
ticket-fact =
    { $fact ->
        [Fine] Valor
        [Issued] Emissão
        [Due] Vencimento
        [Demerit] Pontos de penalização
        [Court] Tribunal
       *[Offence] Infração
    }
tickets-expired-lead = Para proteger seus dados, links como este valem por no máximo 24 horas. Peça um novo a quem o enviou.
tickets-ended-heading = Este link foi desativado
tickets-ended-lead = Para proteger seus dados, ele deixou de funcionar quando a conta associada mudou. Peça um novo a quem o enviou.

## Errors

error-heading =
    { $status ->
        [401] Por favor, entre na sua conta
        [403] Isso não é permitido
        [404] Não há nada aqui
        [409] Isso não é mais possível
        [429] Muitas tentativas
        [500] Ocorreu um erro
       *[other] Não funcionou
    }
error-back-to-verification = Voltar para sua verificação
error-back-to-own-page = Voltar para sua página
error-no-page = Página não encontrada
error-no-address = Não há nada neste endereço.
error-internal = Ocorreu um erro do nosso lado. Por favor, tente de novo.
error-unavailable = O serviço está indisponível no momento. Por favor, tente de novo em instantes.
error-unknown-action = Não funcionou. Por favor, tente de novo.
error-cross-site = Este pedido não veio de uma página do Countersign, por isso nada foi alterado.
error-form-unknown = Este formulário já foi enviado, e não sabemos qual foi o resultado. Abra a página de novo e confira antes de repetir o envio.
error-rate = Muitos pedidos. Tente de novo em { $seconds } segundos.
error-throttled =
    { $minutes ->
        [one] Muitas tentativas. Aguarde um minuto e tente de novo.
       *[other] Muitas tentativas. Aguarde { $minutes } minutos e tente de novo.
    }
field-required = Este campo é obrigatório.
field-one-line = Escreva em uma só linha.
field-too-long = Use no máximo { $limit } caracteres.
field-control-characters = Remova os caracteres de controle.
field-date = Digite uma data válida no formato AAAA-MM-DD.
field-choice = Escolha uma destas opções: { $choices }.
field-email = Digite um e-mail, como nome@example.com.
field-phone = Digite um número de telefone, com + e o código do país se for do exterior.
field-amount = Escreva o valor em algarismos, como 2450,00.
field-country = Escolha um país.

## Email and SMS. An SMS is the text without the subject, so keep each short. A link follows a text that ends in a colon.

mail-open = Abrir o link
mail-link-subject = { $merchant } pede que você verifique sua identidade
mail-link = { mail-link-subject }. Tenha seu documento em mãos e abra este link no telefone até { $deadline }:
mail-again-subject = { $merchant } pede que você verifique sua identidade de novo
mail-again = { mail-again-subject }, pois sua última verificação expirou. Tenha seu documento em mãos e abra este link no telefone até { $deadline }:
mail-reminder-subject =
    { $begun ->
        [yes] Lembrete: { $merchant } pede que você termine de verificar sua identidade
       *[no] Lembrete: { $merchant } pede que você verifique sua identidade
    }
mail-reminder = { mail-reminder-subject }. Seu link vale até { $deadline }:
mail-code-subject = Seu código de verificação
mail-code = { $code } é seu código para verificar sua identidade com { $merchant }. Vale por { $minutes } minutos. Não o passe a ninguém, nem a essa organização.
mail-factor = { $code } é seu código de verificação para { $merchant }. Vale por { $minutes } minutos. Se não esperava por ele, não o passe a ninguém.
mail-sign-in = { $code } é seu código para entrar e ver suas verificações. Vale por { $minutes } minutos. Não o passe a ninguém.
mail-sign-in-subject = Seu código de acesso
mail-cleared-subject = Sua identidade foi verificada
mail-cleared = Sua identidade foi verificada.
mail-cleared-done =
    { $alone ->
        [yes] Você não precisa fazer mais nada.
       *[no] Já avisamos { $merchant }. Você não precisa fazer mais nada.
    }
mail-cleared-trn = { $merchant } também pediu seu TRN. Se ainda não enviou o cartão ou a carta do TRN, envie aqui:
mail-rejected-subject = Não conseguimos verificar sua identidade
mail-retry = { retry-scope } Você tem três dias para tentar de novo:
mail-retry-in-person = Por favor, vá até { $merchant } para tentar de novo.
mail-at-merchant = Para continuar, volte para { $merchant }.
mail-documents-subject = { $merchant } pede alguns documentos seus
mail-documents = { $merchant } pede: { $documents }. Abra este link até { $deadline }:
mail-owner = { $merchant } está verificando { $company }, que cita você entre os sócios ou os administradores. Tenha o seu documento de identidade em mãos e abra este link no celular até { $deadline }:
mail-cleared-proofs = { $merchant } também pediu outros documentos. Envie-os aqui:
mail-cleared-not-all = { $merchant } também pediu outros documentos. A sua verificação estará concluída quando eles forem aceitos.
mail-complete-subject = A sua verificação está concluída
mail-complete = Os seus documentos foram aceitos.
mail-proof-rejected-subject = Não conseguimos aceitar o que você enviou como { $proof }
mail-proof-retry = Você pode tentar de novo em até três dias:
mail-trn-cleared-subject = Seu TRN foi verificado
mail-trn-cleared = Seu TRN foi verificado. Você não precisa fazer mais nada quanto a ele.
mail-trn-rejected-subject = Não conseguimos verificar seu TRN
mail-trn-retry = Você pode enviar o cartão ou a carta do TRN na sua página:
mail-face-subject = { $merchant } pede que você confirme sua identidade
mail-face = { mail-face-subject }. Abra este link no telefone e tire uma selfie. Se não esperava esta mensagem, ignore-a.
mail-meeting-subject = { $operator } convida você para uma videochamada
mail-meeting = { mail-meeting-subject } para confirmar sua identidade, a partir de { $start }. Tenha seu documento em mãos. O link vale até { $deadline } e é só para você:
mail-meeting-event = Verificação de identidade com { $operator }
mail-recovered-subject = Sua conta foi recuperada
mail-recovered = Verificamos seu documento. Você já pode entrar de novo, no dispositivo que usou:
mail-own-account = Verificamos seu documento, e agora você tem sua própria conta. Se uma organização pediu sua verificação, peça a ela um novo link. Entre aqui:
mail-device-allowed-subject = Seu novo dispositivo foi autorizado
mail-device-allowed = Verificamos seu documento. Você já pode entrar pelo seu novo dispositivo:
mail-device-refused-subject = Um novo dispositivo foi recusado
mail-device-refused = Alguém tentou entrar na sua conta por um novo dispositivo, e não conseguimos confirmar que era você. Se era, tente de novo com fotos nítidas. Se não era, outra pessoa consegue ler os códigos que enviamos para cá. Sua página:
mail-contact-removed-subject = Este contato foi removido de uma conta
mail-contact-removed = Após analisar um documento de identidade, nossa equipe removeu este contato de uma conta que o usou para verificar uma identidade. Ele não dá mais acesso a essa conta.
mail-contact-recover = Se você não esperava por isso, recupere sua conta aqui:
mail-tickets-subject = Resumo das suas multas de trânsito
mail-tickets-link = Veja o extrato das suas multas de trânsito:
