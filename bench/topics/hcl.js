// Reading and editing HCL, against Mike Farah's yq (conda-forge's go-yq).
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { SCRATCH } from '../measure.js'
import { lazyJson } from '../tasks.js'

const resource = (id) => `# Server ${id}
resource "aws_instance" "web_${id}" {
  ami           = data.aws_ami.base.id
  instance_type = "t3.small" # resized in ${2020 + (id % 9)}
  subnet_id     = element(var.subnets, ${id % 3})
  tags = {
    Name = "\${var.prefix}-web-${id}"
    Port = ${8000 + (id % 1000)}
  }

  root_block_device {
    volume_size = ${20 + (id % 80)}
    encrypted   = true
  }
}
`

export function tasks() {
  const file = join(SCRATCH, '5mb.tf')
  const count = Math.ceil(5e6 / resource(10_000).length)
  writeFileSync(file, Array.from({ length: count }, (_, id) => resource(id)).join('\n'))
  const path = '.resource.aws_instance.web_9000.instance_type'
  return [
    ['look up one value', path, 'json', 't3.small'],
    ['print with one value changed', `${path} = "t3.large"`, 'hcl', 't3.large'],
  ].map(([job, expression, output, expects]) => ({
    name: `${job} (HCL, 5 MB)`,
    target: 1,
    expects,
    ours: lazyJson(file, '-o', output, '-e', expression),
    peers: { yq: [process.env.GO_YQ ?? 'go-yq', '-p', 'hcl', '-o', output, expression, file] },
  }))
}
